#ifndef HOPSMITH_LINK_H
#define HOPSMITH_LINK_H

#include "ns3/mac48-address.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/packet.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3::hopsmith
{

/**
 * What a protocol needs of a radio beyond NetDevice: who sent a frame and how strongly it arrived,
 * and what became of a frame that was sent.
 *
 * Wi-Fi devices get one automatically. To use any other device, aggregate a Link to it. One that
 * takes a frame at a time needs only Follow, IsOff, arrival, onAttemptFailed and onFinished.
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
        Delayed,    ///< It has not reached the MAC in time, whether ARP holds it or a queue disc.
        Returned,   ///< The MAC no longer has it, and it deserves another turn.
    };

    /// Names a frame. Later frames have higher ones.
    using Ticket = uint64_t;

    /// A packet on its way down the stack.
    struct Departure
    {
        Ptr<const Packet> packet;
        bool broadcast;
        /// In dB below full power.
        uint8_t attenuation;
        Ticket ticket{0};
    };

    struct Result
    {
        Ticket ticket;
        Outcome outcome;
    };

    /// The weakest signals that will do, in dBm.
    struct Sensitivity
    {
        /// Below this, a link carries no data.
        double threshold;
        /// Below this, it carries none at the radio's highest rate.
        double fullRate;
    };

    /// When to give a frame up, where the layers below would wait on.
    struct Patience
    {
        Time arpWait;
        Time silence;
    };

    /// The most queues that a MAC may serve side by side.
    static constexpr size_t kLanes = 4;

    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::hopsmith::Link").SetParent<Object>();
        return tid;
    }

    /// Calls send, which passes the packet down the stack. One outcome follows, later.
    virtual void Follow(const Departure& departure, std::function<void()> send) = 0;

    /// Whether the radio is switched off or asleep. onReady says when that ends.
    virtual bool IsOff() const = 0;

    /// Whether the last frame has yet to reach the MAC. onReady or its outcome says when that ends.
    virtual bool IsBusy() const
    {
        return false;
    }

    /// The MAC's queue for an IP type of service. Higher ones are more urgent.
    virtual size_t LaneOf(uint8_t /*tos*/) const
    {
        return 0;
    }

    /// How many frames the MAC should hold at once in a lane.
    virtual size_t WindowOf(size_t /*lane*/) const
    {
        return 1;
    }

    /// Called as a protocol starts that judges signal strength.
    virtual std::optional<Sensitivity> Calibrate()
    {
        return std::nullopt;
    }

    /// The frame that the device is passing up.
    Arrival arrival;
    Patience patience;

    /// These two speak of the oldest frame.
    std::function<void()> onAttemptFailed;
    std::function<void(Outcome)> onFinished;
    /// These two do the same for a link that holds several.
    std::function<void(Ticket)> onUnanswered;
    std::function<void(const std::vector<Result>&)> onSettled;
    std::function<void()> onReady;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_LINK_H
