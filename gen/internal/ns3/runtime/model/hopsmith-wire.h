#ifndef HOPSMITH_WIRE_H
#define HOPSMITH_WIRE_H

#include "hopsmith-values.h"

namespace ns3::hopsmith::rt
{

/// Builds a wire format, most significant bit first.
class Writer
{
  public:
    /// Writes the low bits of value.
    void Put(U64 value, int bits)
    {
        while (bits > 0)
        {
            if (m_spare == 0)
            {
                m_bytes.push_back(0);
                m_spare = 8;
            }
            const int taken = std::min(bits, m_spare);
            bits -= taken;
            m_spare -= taken;
            m_bytes.back() |= ((value.Get() >> bits) & ((1U << taken) - 1)) << m_spare;
        }
    }

    void PutFlag(bool flag)
    {
        Put(flag ? 1 : 0, 1);
    }

    void PutCount(I64 count)
    {
        if (count > 255)
        {
            throw Fault("a list does not fit the wire format");
        }
        Put(U64(count), 8);
    }

    const Bytes& GetBytes() const
    {
        return m_bytes;
    }

  private:
    Bytes m_bytes;
    /// The number of unwritten bits in the last byte.
    int m_spare{0};
};

/// Takes a wire format apart. Past the end it gives zeros, and remembers.
class Reader
{
  public:
    explicit Reader(const Bytes& bytes)
        : m_bytes(bytes)
    {
    }

    U64 Take(int bits)
    {
        if (m_bit + bits > 8 * m_bytes.size())
        {
            m_short = true;
            return 0;
        }
        uint64_t value = 0;
        while (bits > 0)
        {
            const int left = 8 - static_cast<int>(m_bit % 8);
            const int taken = std::min(bits, left);
            value = value << taken | ((m_bytes[m_bit / 8] >> (left - taken)) & ((1U << taken) - 1));
            m_bit += taken;
            bits -= taken;
        }
        return value;
    }

    bool TakeFlag()
    {
        return Take(1) == 1;
    }

    I64 TakeCount()
    {
        return I64(Take(8));
    }

    bool RanShort() const
    {
        return m_short;
    }

    size_t BytesRead() const
    {
        return m_bit / 8;
    }

  private:
    const Bytes& m_bytes;
    size_t m_bit{0};
    bool m_short{false};
};

} // namespace ns3::hopsmith::rt

#endif // HOPSMITH_WIRE_H
