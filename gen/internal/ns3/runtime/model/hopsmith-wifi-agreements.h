#ifndef HOPSMITH_WIFI_AGREEMENTS_H
#define HOPSMITH_WIFI_AGREEMENTS_H

#include "ns3/ctrl-headers.h"
#include "ns3/qos-txop.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-utils.h"

#include <set>

namespace ns3::hopsmith
{

/**
 * Keeps block ack agreements from waiting for frames that will never come. ns-3 has two ways into
 * that state, in which a link looks sound and carries nothing.
 */
class WifiAgreements
{
  public:
    explicit WifiAgreements(Ptr<WifiMac> mac)
        : m_mac(mac)
    {
        for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
        {
            mac->GetQosTxop(category)->GetBaManager()->TraceConnectWithoutContext(
                "AgreementState",
                MakeCallback(&WifiAgreements::Changed, this));
        }
    }

    /// Switching the radio off empties the queues, and the sender's window is not moved on.
    void SkipFlushed(const WifiMpdu& flushed)
    {
        WifiMacHeader last = flushed.GetHeader();
        if (last.GetAddr1().IsGroup())
        {
            return;
        }
        const Ptr<QosTxop> txop = m_mac->GetQosTxop(last.GetQosTid());
        const uint16_t next = txop->PeekNextSequenceNumberFor(&last);
        last.SetSequenceNumber((next + SEQNO_SPACE_SIZE - 1) % SEQNO_SPACE_SIZE);
        last.SetRetry();
        txop->GetBaManager()->NotifyDiscardedMpdu(Create<WifiMpdu>(flushed.GetPacket(), last));
    }

  private:
    /// If a late answer sets an agreement up, the receiver still expects what was sent meanwhile.
    void Changed(Time, Mac48Address receiver, uint8_t tid, OriginatorBlockAckAgreement::State state)
    {
        if (state == OriginatorBlockAckAgreement::NO_REPLY)
        {
            m_unanswered.emplace(receiver, tid);
        }
        else if (state == OriginatorBlockAckAgreement::ESTABLISHED &&
                 m_unanswered.erase({receiver, tid}) > 0)
        {
            MoveReceiversWindow(*m_mac->GetQosTxop(tid), receiver, tid, 0);
        }
    }

    template <typename Txop>
    static auto MoveReceiversWindow(Txop& txop, Mac48Address receiver, uint8_t tid, int)
        -> decltype(txop.ScheduleBar(txop.PrepareBlockAckRequest(receiver, tid)))
    {
        txop.ScheduleBar(txop.PrepareBlockAckRequest(receiver, tid));
    }

    /// In the versions without that method, a receiver begins to count as soon as it is asked.
    template <typename Txop>
    static void MoveReceiversWindow(Txop&, Mac48Address, uint8_t, long)
    {
    }

    const Ptr<WifiMac> m_mac;
    std::set<std::pair<Mac48Address, uint8_t>> m_unanswered;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_WIFI_AGREEMENTS_H
