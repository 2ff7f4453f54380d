#ifndef HOPSMITH_HOST_H
#define HOPSMITH_HOST_H

#include "hopsmith-values.h"

namespace ns3::hopsmith::rt
{

/// Takes a protocol's outputs. It never calls the protocol back from one.
class Host
{
  public:
    virtual ~Host() = default;

    virtual void Send(Addr to, const Bytes& message, U8 ttl, Flow ends) = 0;
    virtual void Forward(const Packet& packet, Addr nextHop) = 0;
    virtual void Deliver(const Packet& packet) = 0;
    virtual void Drop(const Packet& packet, Reason reason) = 0;
    virtual std::vector<Packet> Reclaim(Addr neighbor) = 0;
    /// What is left in the battery, or 0 if there is none.
    virtual int64_t Millijoules() = 0;
    /// Asks for one Wake input, in place of any asked for before.
    virtual void WakeAt(Duration at) = 0;
    virtual void Count(Counter counter) = 0;
    virtual void ReportRoute(Addr dest, Addr nextHop) = 0;
    /// Reports a transition by its index in Protocol::transitions.
    virtual void Transition(int index) = 0;
};

/// One thing that happened to a node.
struct Input
{
    enum Kind
    {
        Start,          ///< seed, relays
        Originate,      ///< packet
        PacketHeard,    ///< frame, packet
        MessageHeard,   ///< frame, message
        AttemptFailure, ///< neighbor, attempts
        FrameFailure,   ///< neighbor, and packet if it has a datagram
        Wake,
    };

    Kind kind{};
    Duration now{};
    uint64_t seed{};
    bool relays{};
    Addr neighbor{};
    U8 attempts{};
    Frame frame{};
    Packet packet{};
    Bytes message{};
};

} // namespace ns3::hopsmith::rt

#endif // HOPSMITH_HOST_H
