#include "hopsmith-datagram.h"

#include "ns3/node.h"
#include "ns3/udp-header.h"

namespace ns3::hopsmith
{

namespace
{

constexpr uint8_t kUdp = 17;
constexpr uint8_t kShimProtocol = 253;
constexpr uint32_t kShimPrefix = 2;
constexpr uint32_t kFragmentUnit = 8;

class ShimHeader : public Header
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::hopsmith::ShimHeader").SetParent<Header>().AddConstructor<ShimHeader>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return kShimPrefix + bytes.size();
    }

    void Serialize(Buffer::Iterator out) const override
    {
        out.WriteU8(protocol);
        out.WriteU8(bytes.size());
        out.Write(bytes.data(), bytes.size());
    }

    uint32_t Deserialize(Buffer::Iterator in) override
    {
        protocol = in.ReadU8();
        bytes.resize(in.ReadU8());
        in.Read(bytes.data(), bytes.size());
        return GetSerializedSize();
    }

    void Print(std::ostream& out) const override
    {
        out << "protocol " << +protocol << " length " << bytes.size();
    }

    uint8_t protocol{0};
    rt::Bytes bytes;
};

bool
HasWholeShim(const Datagram& datagram)
{
    uint8_t prefix[kShimPrefix];
    return datagram.ip.GetProtocol() == kShimProtocol &&
           datagram.payload->CopyData(prefix, kShimPrefix) == kShimPrefix &&
           datagram.payload->GetSize() >= kShimPrefix + prefix[1];
}

rt::Packet
ToPacket(Ipv4Header ip, Ptr<const Packet> payload, rt::Bytes header = {})
{
    ip.SetPayloadSize(payload->GetSize());
    return {{ip.GetSource().Get(), ip.GetDestination().Get()},
            payload->GetSize(),
            ip.GetTtl(),
            std::move(header),
            std::make_shared<const Datagram>(Datagram{ip, payload})};
}

} // namespace

// Fragmenting here, and not in IP, gives every fragment a header of its own.
std::vector<rt::Packet>
ToPackets(const Datagram& datagram, size_t headerSize, uint16_t mtu)
{
    const uint32_t size = datagram.payload->GetSize();
    const uint32_t shim = headerSize > 0 ? kShimPrefix + headerSize : 0;
    const uint32_t room = mtu - datagram.ip.GetSerializedSize() - shim;
    if (size <= room)
    {
        return {ToPacket(datagram.ip, datagram.payload)};
    }
    std::vector<rt::Packet> fragments;
    const uint32_t step = room - room % kFragmentUnit;
    for (uint32_t offset = 0; offset < size; offset += step)
    {
        Ipv4Header ip = datagram.ip;
        ip.SetFragmentOffset(datagram.ip.GetFragmentOffset() + offset);
        if (offset + step < size)
        {
            ip.SetMoreFragments();
        }
        const uint32_t length = std::min(step, size - offset);
        fragments.push_back(ToPacket(ip, datagram.payload->CreateFragment(offset, length)));
    }
    return fragments;
}

rt::Packet
UnwrapPacket(const Datagram& datagram)
{
    if (!HasWholeShim(datagram))
    {
        return ToPacket(datagram.ip, datagram.payload);
    }
    ShimHeader shim;
    const Ptr<Packet> payload = datagram.payload->Copy();
    payload->RemoveHeader(shim);
    Ipv4Header ip = datagram.ip;
    ip.SetProtocol(shim.protocol);
    return ToPacket(ip, payload, std::move(shim.bytes));
}

Datagram
WrapPacket(const rt::Packet& packet)
{
    Ipv4Header ip = packet.datagram->ip;
    const Ptr<Packet> payload = packet.datagram->payload->Copy();
    if (!packet.header.empty())
    {
        ShimHeader shim;
        shim.protocol = ip.GetProtocol();
        shim.bytes = packet.header;
        payload->AddHeader(shim);
        ip.SetProtocol(kShimProtocol);
    }
    ip.SetTtl(packet.ttl.Get());
    ip.SetPayloadSize(payload->GetSize());
    return {ip, payload};
}

std::optional<rt::Bytes>
UnwrapMessage(const Datagram& datagram, uint16_t port)
{
    UdpHeader udp;
    const uint32_t size = datagram.payload->GetSize();
    if (datagram.ip.GetProtocol() != kUdp || datagram.ip.GetFragmentOffset() != 0 ||
        size < udp.GetSerializedSize())
    {
        return std::nullopt;
    }
    datagram.payload->PeekHeader(udp);
    if (udp.GetDestinationPort() != port)
    {
        return std::nullopt;
    }
    rt::Bytes bytes(size);
    datagram.payload->CopyData(bytes.data(), size);
    bytes.erase(bytes.begin(), bytes.begin() + udp.GetSerializedSize());
    return bytes;
}

Datagram
WrapMessage(const rt::Bytes& message, Ipv4Address from, Ipv4Address to, uint16_t port, uint8_t ttl)
{
    UdpHeader udp;
    udp.SetSourcePort(port);
    udp.SetDestinationPort(port);
    if (Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(from, to, kUdp);
    }
    const Ptr<Packet> payload = Create<Packet>(message.data(), message.size());
    payload->AddHeader(udp);

    Ipv4Header ip;
    ip.SetSource(from);
    ip.SetDestination(to);
    ip.SetProtocol(kUdp);
    ip.SetTtl(ttl);
    ip.SetPayloadSize(payload->GetSize());
    return {ip, payload};
}

} // namespace ns3::hopsmith
