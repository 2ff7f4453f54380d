// Set-ups that the module must not pass over in silence. Each stops the run or draws a warning.

#include "hopsmith-test-chain.h"

#include "ns3/aodv-helper.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ssid.h"

#include <iostream>

using namespace ns3;
using namespace ns3::hopsmith;
using namespace ns3::hopsmith::test;

namespace
{

RoutingHelper
Routing(const std::string& name = "Aodv")
{
    return RoutingHelper(TypeId::LookupByName("ns3::hopsmith::" + name + "Routing"));
}

RoutingHelper
With(RoutingHelper routing, const std::string& attribute, const AttributeValue& value)
{
    routing.Set(attribute, value);
    return routing;
}

Radios
Plain()
{
    return WifiAt(WIFI_STANDARD_80211a, "OfdmRate6Mbps");
}

Radios
Changed(std::function<void(YansWifiPhyHelper&)> change, Radios radios = Plain())
{
    return Radios([=](YansWifiPhyHelper phy, const NodeContainer& nodes) {
        change(phy);
        return radios.install(phy, nodes);
    });
}

Radios
Wires()
{
    return Radios([](const YansWifiPhyHelper&, const NodeContainer& nodes) {
        return SimpleNetDeviceHelper().Install(nodes);
    });
}

/// Node 1 is the access point.
Radios
Infrastructure()
{
    return Radios([](const YansWifiPhyHelper& phy, const NodeContainer& nodes) {
        NetDeviceContainer devices;
        for (uint32_t i = 0; i < nodes.GetN(); i++)
        {
            WifiMacHelper mac;
            mac.SetType(i == 1 ? "ns3::ApWifiMac" : "ns3::StaWifiMac");
            devices.Add(
                WifiAt(WIFI_STANDARD_80211a, "OfdmRate6Mbps").Install(phy, mac, nodes.Get(i)));
        }
        return devices;
    });
}

void
AddSecondRadio(Chain& chain)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    Ipv4AddressHelper("10.2.0.0", "255.255.0.0").Assign(Plain().install(phy, chain[0].node));
}

/// Sends four packets over two hops, after a change to the chain.
void
Try(
    const Radios& radios,
    const Ipv4RoutingHelper& routing,
    const std::function<void(Chain&)>& change = [](Chain&) {})
{
    Chain chain(radios, routing);
    change(chain);
    const Tally& tally = chain.Send(0, 2, 1, 4);
    chain.Run(12);
    std::cout << tally.packets << " of 4 arrived\n";
}

void
TryOutside(
    const Ipv4RoutingHelper& routing,
    const std::function<void(Chain&)>& change = [](Chain&) {})
{
    Try(Plain(), routing, [&](Chain& chain) {
        change(chain);
        chain.Send(0, 0, 4, 12, 100, Ipv4Address("192.168.1.2"));
    });
}

RoutingHelper
ToGateway(const char* gateway)
{
    return With(Routing(), "Gateway", Ipv4AddressValue(gateway));
}

void
TryBeside(const Ipv4RoutingHelper& other)
{
    Ipv4ListRoutingHelper list;
    list.Add(Routing(), 10);
    list.Add(other, 5);
    Try(Plain(), list);
}

const std::map<std::string, std::function<void()>> kSetUps{
    {"plain", [] { Try(WifiHelper(), BesideStatic(Routing("DlbaDps"), 10)); }},
    {"second-radio", [] { Try(Plain(), Routing(), AddSecondRadio); }},
    {"chosen-radio",
     [] { Try(Plain(), With(Routing(), "Interface", UintegerValue(1)), AddSecondRadio); }},
    {"no-such-interface", [] { Try(Plain(), With(Routing(), "Interface", UintegerValue(2))); }},
    {"second-address",
     [] {
         Try(Plain(), Routing(), [](Chain& chain) {
             chain[0].node->GetObject<Ipv4>()->AddAddress(1, {"10.3.0.1", "255.255.0.0"});
         });
     }},
    {"other-device", [] { Try(Wires(), Routing()); }},
    {"other-device-in-list", [] { Try(Wires(), BesideStatic(Routing(), 10)); }},
    {"access-point", [] { Try(Infrastructure(), Routing()); }},
    {"access-point-in-list", [] { Try(Infrastructure(), BesideStatic(Routing(), 10)); }},
    {"beside-stock-aodv", [] { TryBeside(ns3::AodvHelper()); }},
    {"two-protocols", [] { TryBeside(Routing("Dsr")); }},
    {"mixed-headers",
     [] {
         Chain chain(Plain(), Routing("Dlba"), Routing("Aodv"));
         chain.Send(0, 2, 1, 4);
         chain.Run(4);
     }},
    {"stock-attribute", [] { Routing().Set("EnableHello", BooleanValue(true)); }},
    {"small-mtu",
     [] { Try(Plain(), Routing("Dsr"), [](Chain& chain) { chain.devices.Get(0)->SetMtu(200); }); }},
    {"gateway-outside", [] { Try(Plain(), ToGateway("192.168.1.1")); }},
    {"gateway-without-route", [] { TryOutside(ToGateway("10.1.0.3")); }},
    {"gateway-not-forwarding",
     [] {
         TryOutside(ToGateway("10.1.0.3"), [](Chain& chain) {
             chain.WireHostTo(chain[2]);
             chain[2].node->GetObject<Ipv4>()->SetForwarding(1, false);
         });
     }},
    {"no-gateway", [] { TryOutside(Routing()); }},
    {"distant-default-route",
     [] {
         TryOutside(BesideStatic(Routing(), 10), [](Chain& chain) {
             StaticRoutingOf(chain[0])->SetDefaultRoute(chain[2].address, 1);
         });
     }},
    {"wire-in-subnet",
     [] {
         Try(Plain(), Routing(), [](Chain& chain) {
             Ipv4AddressHelper("10.1.7.0", "255.255.255.0")
                 .Assign(SimpleNetDeviceHelper().Install(chain[0].node));
         });
     }},
    {"broadcast",
     [] {
         Try(Plain(), Routing(), [](Chain& chain) {
             chain.Send(0, 2, 5, 1, 100, Ipv4Address("10.1.255.255"));
         });
     }},
    {"power-control",
     [] {
         const auto levels = [](YansWifiPhyHelper& phy) {
             phy.Set("TxPowerStart", DoubleValue(16));
             phy.Set("TxPowerEnd", DoubleValue(18));
             phy.Set("TxPowerLevels", UintegerValue(3));
         };
         Try(Changed(levels, WifiOf(WIFI_STANDARD_80211a, "ns3::ParfWifiManager")),
             Routing("Dlba"));
     }},
    {"lossless-channel",
     [] {
         const auto disc = [](YansWifiPhyHelper& phy) {
             YansWifiChannelHelper channel;
             channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
             channel.AddPropagationLoss("ns3::RangePropagationLossModel",
                                        "MaxRange",
                                        DoubleValue(50));
             phy.SetChannel(channel.Create());
         };
         Try(Changed(disc), Routing("Dlba"));
     }},
    {"length-alone", [] { Try(Plain(), With(Routing("Dlba"), "WeakDistance", DoubleValue(230))); }},
    {"no-battery", [] { Try(Plain(), Routing("AodvEaShort")); }},
    {"fragmentation",
     [] {
         Config::SetDefault("ns3::WifiRemoteStationManager::FragmentationThreshold",
                            UintegerValue(256));
         Try(Plain(), Routing(), [](Chain& chain) { chain.Send(0, 1, 0.5, 1, 1000); });
     }},
    {"stock-defaults",
     [] {
         Config::SetDefault("ns3::aodv::RoutingProtocol::EnableHello", BooleanValue(false));
         Try(Plain(), Routing());
     }},
    {"late-attribute",
     [] {
         At(0.5, [] {
             Config::Set("/NodeList/*/$ns3::hopsmith::AodvRouting/Hellos", BooleanValue(true));
         });
         Try(Plain(), Routing());
     }},
};

} // namespace

void
TrySetUp(const std::string& name)
{
    kSetUps.at(name)();
}
