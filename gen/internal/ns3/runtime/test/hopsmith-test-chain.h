#ifndef HOPSMITH_TEST_CHAIN_H
#define HOPSMITH_TEST_CHAIN_H

#include "ns3/double.h"
#include "ns3/hopsmith-routing-helper.h"
#include "ns3/hopsmith-routing-protocol.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/yans-wifi-helper.h"

#include <deque>

namespace ns3::hopsmith::test
{

/// Every protocol that is linked in, from this module or from another.
inline std::vector<TypeId>
Protocols()
{
    std::vector<TypeId> found;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); i++)
    {
        if (TypeId::GetRegistered(i).GetParent() == RoutingProtocol::GetTypeId())
        {
            found.push_back(TypeId::GetRegistered(i));
        }
    }
    return found;
}

inline void
At(double seconds, std::function<void()> action)
{
    const auto run = +[](std::function<void()> due) { due(); };
    Simulator::Schedule(Seconds(seconds), run, std::move(action));
}

/// Counts what a socket receives.
struct Tally
{
    void Read(Ptr<Socket> socket)
    {
        for (Ptr<Packet> packet; (packet = socket->Recv()) && packet->GetSize() > 0;)
        {
            packets++;
            bytes += packet->GetSize();
        }
    }

    void Accept(Ptr<Socket> socket, const Address&)
    {
        socket->SetRecvCallback(MakeCallback(&Tally::Read, this));
    }

    uint32_t packets{0};
    uint32_t bytes{0};
};

/**
 * Nodes in a line, each in range of only the next, and a spare one far away. It is set up as a
 * user's script would be: with ARP, and with the default channel and PHY.
 */
class Chain
{
  public:
    static constexpr uint32_t kLast = 4;
    static constexpr uint32_t kSpare = 5;
    static constexpr double kSpacing = 40;

    /// Even nodes get the first routing, and odd ones the second.
    Chain(WifiHelper wifi, const Ipv4RoutingHelper& even, const Ipv4RoutingHelper& odd)
        : nodes(kSpare + 1)
    {
        MobilityHelper().Install(nodes);
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        devices = wifi.Install(phy, mac, nodes);
        wifi.AssignStreams(devices, 0);
        for (uint32_t i = 0; i < nodes.GetN(); i++)
        {
            Place(i, kSpacing * i, i == kSpare ? 1000 : 0);
            InternetStackHelper stack;
            stack.SetRoutingHelper(i % 2 == 0 ? even : odd);
            stack.Install(nodes.Get(i));
        }
        InternetStackHelper().AssignStreams(nodes, 1000);
        RoutingHelper(RoutingProtocol::GetTypeId()).AssignStreams(nodes, 2000);
        addresses = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
    }

    Chain(WifiHelper wifi, TypeId routing)
        : Chain(wifi, RoutingHelper(routing), RoutingHelper(routing))
    {
    }

    ~Chain()
    {
        Simulator::Destroy();
    }

    void Place(uint32_t node, double x, double y)
    {
        nodes.Get(node)->GetObject<MobilityModel>()->SetPosition({x, y, 0});
    }

    /// The spare node takes the place of the middle one.
    void SwapMiddleAt(double seconds)
    {
        At(seconds, [this] {
            Place(2, 0, -1000);
            Place(kSpare, 2 * kSpacing, 0);
        });
    }

    /// Sends UDP packets, half a second apart, and tallies them at a node.
    const Tally& Send(uint32_t from,
                      uint32_t to,
                      double start,
                      int count,
                      uint32_t size = 100,
                      std::optional<Ipv4Address> address = {})
    {
        const auto port = static_cast<uint16_t>(5000 + m_tallies.size());
        const auto sink = Socket::CreateSocket(nodes.Get(to), UdpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
        sink->SetRecvCallback(MakeCallback(&Tally::Read, &m_tallies.emplace_back()));

        const auto source = Socket::CreateSocket(nodes.Get(from), UdpSocketFactory::GetTypeId());
        source->SetAllowBroadcast(true);
        const InetSocketAddress dest(address.value_or(addresses.GetAddress(to)), port);
        for (int i = 0; i < count; i++)
        {
            At(start + 0.5 * i, [=] { source->SendTo(Create<Packet>(size), 0, dest); });
        }
        return m_tallies.back();
    }

    void Run(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    NodeContainer nodes;
    NetDeviceContainer devices;
    Ipv4InterfaceContainer addresses;

  private:
    std::deque<Tally> m_tallies;
};

} // namespace ns3::hopsmith::test

#endif // HOPSMITH_TEST_CHAIN_H
