#ifndef HOPSMITH_TEST_TRAFFIC_H
#define HOPSMITH_TEST_TRAFFIC_H

#include "ns3/icmpv4.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <deque>
#include <functional>

namespace ns3::hopsmith::test
{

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
            last = Simulator::Now();
        }
    }

    void Accept(Ptr<Socket> socket, const Address&)
    {
        socket->SetRecvCallback(MakeCallback(&Tally::Read, this));
    }

    uint32_t packets{0};
    uint32_t bytes{0};
    Time last;
};

/// A node, by one of its addresses.
struct Peer
{
    Ptr<Node> node;
    Ipv4Address address;
};

/// UDP packets at a constant rate. Times are in seconds.
struct Stream
{
    double start;
    int count;
    double interval{0.5};
    uint32_t size{100};
    uint8_t tos{0};
};

/// Each method starts some traffic, and returns the tally of what arrives.
class Traffic
{
  public:
    const Tally& Udp(Peer from, Peer to, Stream stream)
    {
        const uint16_t port = NextPort();
        const auto sink = Socket::CreateSocket(to.node, UdpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
        sink->SetRecvCallback(MakeCallback(&Tally::Read, &m_tallies.emplace_back()));

        const auto source = Socket::CreateSocket(from.node, UdpSocketFactory::GetTypeId());
        source->SetAllowBroadcast(true);
        source->Connect(InetSocketAddress(to.address, port));
        source->SetIpTos(stream.tos);
        for (int i = 0; i < stream.count; i++)
        {
            At(stream.start + stream.interval * i,
               [=] { source->Send(Create<Packet>(stream.size)); });
        }
        return m_tallies.back();
    }

    /// Connects at once, even if the simulation has not begun.
    const Tally& Tcp(Peer from, Peer to, uint32_t bytes)
    {
        const uint16_t port = NextPort();
        const auto sink = Socket::CreateSocket(to.node, TcpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
        sink->Listen();
        sink->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                MakeCallback(&Tally::Accept, &m_tallies.emplace_back()));
        const auto source = Socket::CreateSocket(from.node, TcpSocketFactory::GetTypeId());
        if (source->Connect(InetSocketAddress(to.address, port)) == 0)
        {
            source->Send(Create<Packet>(bytes));
        }
        return m_tallies.back();
    }

    /// Sends one echo request, and tallies the ICMP messages of a type that come back.
    const Tally& Ping(Peer from,
                      Peer to,
                      double at,
                      uint8_t ttl = 64,
                      int answer = Icmpv4Header::ICMPV4_ECHO_REPLY)
    {
        const auto socket = Socket::CreateSocket(from.node, Ipv4RawSocketFactory::GetTypeId());
        socket->SetAttribute("Protocol", UintegerValue(1));
        socket->SetAttribute("IcmpFilter", UintegerValue(~(uint32_t{1} << answer)));
        socket->SetIpTtl(ttl);
        Tally& tally = m_tallies.emplace_back();
        // A raw socket sees all that passes its node, so it listens only for a while.
        At(at, [=, &tally] {
            socket->SetRecvCallback(MakeCallback(&Tally::Read, &tally));
            while (socket->Recv())
            {
            }
            Icmpv4Header icmp;
            icmp.SetType(Icmpv4Header::ICMPV4_ECHO);
            const auto packet = Create<Packet>();
            packet->AddHeader(Icmpv4Echo());
            packet->AddHeader(icmp);
            socket->SendTo(packet, 0, InetSocketAddress(to.address, 0));
        });
        At(at + 2, [=] { socket->Close(); });
        return tally;
    }

  private:
    uint16_t NextPort() const
    {
        return 5000 + m_tallies.size();
    }

    std::deque<Tally> m_tallies;
};

} // namespace ns3::hopsmith::test

#endif // HOPSMITH_TEST_TRAFFIC_H
