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

    /// Writes a byte that holds before, plus each for every item of a list.
    void PutCount(I64 count, I64 before, I64 each)
    {
        if (before + count * each > 255)
        {
            throw Fault("a list does not fit the wire format");
        }
        Put(U64(before + count * each), 8);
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

/// Takes a wire format apart. Past the end it gives zeros, and it remembers any failure.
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
            m_failed = true;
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

    /// Reads a field that must have a value.
    void Expect(U64 value, int bits)
    {
        if (Take(bits) != value)
        {
            m_failed = true;
        }
    }

    /// Undoes PutCount.
    I64 TakeCount(I64 before, I64 each)
    {
        return Count(I64(Take(8)) - before, each);
    }

    /// The number of items, of each bytes, that the rest makes.
    I64 CountRest(I64 each)
    {
        return Count(m_bytes.size() - BytesRead(), each);
    }

    bool Failed() const
    {
        return m_failed;
    }

    size_t BytesRead() const
    {
        return m_bit / 8;
    }

  private:
    I64 Count(I64 bytes, I64 each)
    {
        m_failed = m_failed || bytes < 0 || bytes % each != 0;
        return m_failed ? I64() : bytes / each;
    }

    const Bytes& m_bytes;
    size_t m_bit{0};
    bool m_failed{false};
};

} // namespace ns3::hopsmith::rt

#endif // HOPSMITH_WIRE_H
