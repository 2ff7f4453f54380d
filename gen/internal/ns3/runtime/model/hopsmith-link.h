#ifndef HOPSMITH_LINK_H
#define HOPSMITH_LINK_H

#include "ns3/mac48-address.h"
#include "ns3/object.h"
#include "ns3/packet.h"

#include <functional>

namespace ns3::hopsmith
{

/**
 * What a protocol needs of a radio beyond NetDevice: who sent a frame and how strongly it arrived,
 * and what became of a frame that was sent.
 *
 * Wi-Fi devices get one automatically. To use any other device, aggregate a Link to it.
 */
class Link : public Object
{
  public:
    struct Arrival
    {
        Mac48Address from;
        Mac48Address to;
        double signalDbm{0};
    };

    enum class Outcome
    {
        Sent,       ///< Acknowledged, or broadcast.
        Failed,     ///< The receiver never answered.
        Congested,  ///< The MAC had no room or no time for it.
        Unresolved, ///< It never reached the MAC, because ARP got no answer.
    };

    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::hopsmith::Link").SetParent<Object>();
        return tid;
    }

    /// A packet on its way down the stack.
    struct Departure
    {
        Ptr<const Packet> packet;
        bool broadcast;
        /// In dB below full power.
        uint8_t attenuation;
    };

    /// Calls send, which passes the packet down the stack. One onFinished follows, later.
    virtual void Follow(const Departure& departure, std::function<void()> send) = 0;

    /// Whether the radio has been switched off, as when its battery is drained.
    virtual bool IsOff() const = 0;

    /// The frame that the device is passing up.
    Arrival arrival;
    std::function<void()> onAttemptFailed;
    std::function<void(Outcome)> onFinished;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_LINK_H
