#include "hopsmith-datagram.h"

#include "ns3/node.h"
#include "ns3/udp-header.h"

namespace ns3::hopsmith
{

namespace
{

constexpr uint8_t kUdp = 17;
constexpr uint8_t kNoNextHeader = 59;
constexpr uint8_t kExperimental = 253;
constexpr uint8_t kTransit = 254;
constexpr uint32_t kShimPrefix = 4;
constexpr uint32_t kAddressSize = 4;
constexpr uint32_t kTransitSize = 2 * kAddressSize;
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
        out.WriteU8(0);
        out.WriteHtonU16(bytes.size());
        out.Write(bytes.data(), bytes.size());
    }

    uint32_t Deserialize(Buffer::Iterator in) override
    {
        protocol = in.ReadU8();
        in.Next();
        bytes.resize(in.ReadNtohU16());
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

uint8_t
ShimProtocol(rt::Transport transport)
{
    return transport.ipProtocol != 0 ? transport.ipProtocol : kExperimental;
}

/// The shim at the start of a datagram, if it has a whole one.
std::optional<ShimHeader>
PeekShim(const Datagram& datagram, uint8_t protocol)
{
    uint8_t prefix[kShimPrefix];
    if (datagram.ip.GetProtocol() != protocol ||
        datagram.payload->CopyData(prefix, kShimPrefix) < kShimPrefix ||
        datagram.payload->GetSize() < kShimPrefix + (prefix[2] << 8 | prefix[3]))
    {
        return std::nullopt;
    }
    ShimHeader shim;
    datagram.payload->PeekHeader(shim);
    return shim;
}

Datagram
Without(ShimHeader shim, const Datagram& datagram)
{
    const Ptr<Packet> payload = datagram.payload->Copy();
    payload->RemoveHeader(shim);
    Ipv4Header ip = datagram.ip;
    ip.SetProtocol(shim.protocol);
    return {ip, payload};
}

void
AddShim(Ipv4Header& ip, Ptr<Packet> payload, const rt::Bytes& bytes, uint8_t protocol)
{
    ShimHeader shim;
    shim.protocol = ip.GetProtocol();
    shim.bytes = bytes;
    payload->AddHeader(shim);
    ip.SetProtocol(protocol);
}

void
AddUdp(Ipv4Header& ip, Ptr<Packet> payload, uint16_t port)
{
    UdpHeader udp;
    udp.SetSourcePort(port);
    udp.SetDestinationPort(port);
    if (Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(ip.GetSource(), ip.GetDestination(), kUdp);
    }
    payload->AddHeader(udp);
    ip.SetProtocol(kUdp);
}

rt::Packet
ToPacket(Datagram datagram, rt::Flow flow, rt::Bytes header = {})
{
    datagram.ip.SetPayloadSize(datagram.payload->GetSize());
    return {flow,
            datagram.payload->GetSize(),
            datagram.ip.GetTtl(),
            std::move(header),
            std::make_shared<const Datagram>(datagram)};
}

bool
IsInTransit(const Ipv4Header& ip, rt::Flow flow)
{
    return flow.source != ip.GetSource().Get() || flow.dest != ip.GetDestination().Get();
}

} // namespace

rt::Flow
EndsOf(const Ipv4Header& ip)
{
    return {ip.GetSource().Get(), ip.GetDestination().Get()};
}

bool
IsInTransit(const rt::Packet& packet)
{
    return IsInTransit(packet.datagram->ip, packet.flow);
}

// Fragmenting here, and not in IP, gives every fragment a header of its own.
std::vector<rt::Packet>
ToPackets(const Datagram& datagram, rt::Flow flow, size_t headerSize, uint16_t mtu)
{
    const uint32_t shims = (headerSize > 0 ? kShimPrefix + headerSize : 0) +
                           (IsInTransit(datagram.ip, flow) ? kShimPrefix + kTransitSize : 0);
    const uint32_t headers = datagram.ip.GetSerializedSize() + shims;
    NS_ABORT_MSG_IF(mtu < headers + kFragmentUnit,
                    "The radio's MTU of " << mtu << " leaves no room for data after up to "
                                          << headers << " bytes of headers");
    const uint32_t room = mtu - headers;
    const uint32_t size = datagram.payload->GetSize();
    if (size <= room)
    {
        return {ToPacket(datagram, flow)};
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
        fragments.push_back(ToPacket({ip, datagram.payload->CreateFragment(offset, length)}, flow));
    }
    return fragments;
}

rt::Packet
UnwrapPacket(const Datagram& datagram, rt::Transport transport)
{
    Datagram inner = datagram;
    rt::Flow flow = EndsOf(datagram.ip);
    if (const auto transit = PeekShim(inner, kTransit);
        transit && transit->bytes.size() == kTransitSize)
    {
        flow = {Ipv4Address::Deserialize(&transit->bytes[0]).Get(),
                Ipv4Address::Deserialize(&transit->bytes[kAddressSize]).Get()};
        inner = Without(*transit, inner);
    }
    const std::optional<ShimHeader> shim = PeekShim(inner, ShimProtocol(transport));
    return shim ? ToPacket(Without(*shim, inner), flow, shim->bytes) : ToPacket(inner, flow);
}

Datagram
WrapPacket(const rt::Packet& packet, rt::Transport transport)
{
    Ipv4Header ip = packet.datagram->ip;
    const Ptr<Packet> payload = packet.datagram->payload->Copy();
    if (!packet.header.empty())
    {
        AddShim(ip, payload, packet.header, ShimProtocol(transport));
    }
    if (IsInTransit(packet))
    {
        rt::Bytes ends(kTransitSize);
        Ipv4Address(packet.flow.source.Get()).Serialize(&ends[0]);
        Ipv4Address(packet.flow.dest.Get()).Serialize(&ends[kAddressSize]);
        AddShim(ip, payload, ends, kTransit);
    }
    ip.SetTtl(packet.ttl.Get());
    ip.SetPayloadSize(payload->GetSize());
    return {ip, payload};
}

std::optional<rt::Bytes>
UnwrapMessage(const Datagram& datagram, rt::Transport transport)
{
    if (transport.ipProtocol != 0)
    {
        std::optional<ShimHeader> shim = PeekShim(datagram, transport.ipProtocol);
        if (datagram.ip.GetProtocol() != transport.ipProtocol ||
            (shim && shim->protocol != kNoNextHeader))
        {
            return std::nullopt;
        }
        return shim ? std::move(shim->bytes) : rt::Bytes();
    }
    UdpHeader udp;
    const uint32_t size = datagram.payload->GetSize();
    if (datagram.ip.GetProtocol() != kUdp || datagram.ip.GetFragmentOffset() != 0 ||
        size < udp.GetSerializedSize())
    {
        return std::nullopt;
    }
    datagram.payload->PeekHeader(udp);
    if (udp.GetDestinationPort() != transport.port)
    {
        return std::nullopt;
    }
    rt::Bytes bytes(size);
    datagram.payload->CopyData(bytes.data(), size);
    bytes.erase(bytes.begin(), bytes.begin() + udp.GetSerializedSize());
    return bytes;
}

Datagram
WrapMessage(const rt::Bytes& message, rt::Flow ends, rt::U8 ttl, rt::Transport transport)
{
    Ipv4Header ip;
    ip.SetSource(Ipv4Address(ends.source.Get()));
    ip.SetDestination(Ipv4Address(ends.dest.Get()));
    ip.SetTtl(ttl.Get());
    Ptr<Packet> payload;
    if (transport.ipProtocol != 0)
    {
        payload = Create<Packet>();
        ip.SetProtocol(kNoNextHeader);
        AddShim(ip, payload, message, transport.ipProtocol);
    }
    else
    {
        payload = Create<Packet>(message.data(), message.size());
        AddUdp(ip, payload, transport.port);
    }
    ip.SetPayloadSize(payload->GetSize());
    return {ip, payload};
}

} // namespace ns3::hopsmith
