#ifndef HOPSMITH_NUMBERS_H
#define HOPSMITH_NUMBERS_H

#include <cmath>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <type_traits>

// Numbers whose operators mean what Go's do. C++'s own promote small integers, leave signed
// overflow and wide shifts undefined, and may fuse a multiplication with an addition.

namespace ns3::hopsmith::rt
{

/// An error in a definition that shows only at run time.
class Fault : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

class F64;

/// An integer that wraps around.
template <typename T>
class Int
{
  public:
    constexpr Int() = default;

    template <typename U, std::enable_if_t<std::is_integral_v<U>, int> = 0>
    constexpr Int(U value)
        : m_value(static_cast<T>(value))
    {
    }

    template <typename U>
    constexpr explicit Int(Int<U> other)
        : m_value(static_cast<T>(other.Get()))
    {
    }

    /// Truncates. A value that does not fit is a fault.
    explicit Int(F64 value);

    constexpr T Get() const
    {
        return m_value;
    }

    // clang-format off
    friend constexpr Int operator+(Int a, Int b) { return a.Wide() + b.Wide(); }
    friend constexpr Int operator-(Int a, Int b) { return a.Wide() - b.Wide(); }
    friend constexpr Int operator*(Int a, Int b) { return a.Wide() * b.Wide(); }
    friend constexpr Int operator&(Int a, Int b) { return a.Wide() & b.Wide(); }
    friend constexpr Int operator|(Int a, Int b) { return a.Wide() | b.Wide(); }
    friend constexpr Int operator^(Int a, Int b) { return a.Wide() ^ b.Wide(); }
    friend constexpr Int operator-(Int a) { return 0 - a.Wide(); }
    friend constexpr Int operator~(Int a) { return ~a.Wide(); }
    friend Int operator/(Int a, Int b) { return b.IsMinusOne() ? -a : Int(a.Get() / b.Divisor()); }
    friend Int operator%(Int a, Int b) { return b.IsMinusOne() ? Int() : Int(a.Get() % b.Divisor()); }

    friend constexpr bool operator==(Int a, Int b) { return a.m_value == b.m_value; }
    friend constexpr bool operator!=(Int a, Int b) { return a.m_value != b.m_value; }
    friend constexpr bool operator<(Int a, Int b) { return a.m_value < b.m_value; }
    friend constexpr bool operator<=(Int a, Int b) { return a.m_value <= b.m_value; }
    friend constexpr bool operator>(Int a, Int b) { return a.m_value > b.m_value; }
    friend constexpr bool operator>=(Int a, Int b) { return a.m_value >= b.m_value; }

    Int& operator+=(Int other) { return *this = *this + other; }
    Int& operator-=(Int other) { return *this = *this - other; }
    Int& operator++() { return *this += 1; }
    Int& operator--() { return *this -= 1; }

    // clang-format on

    template <typename Count>
    friend Int operator<<(Int a, Count count)
    {
        const uint64_t places = Places(count);
        return places < 64 ? a.Wide() << places : 0;
    }

    template <typename Count>
    friend Int operator>>(Int a, Count count)
    {
        const uint64_t places = Places(count);
        const uint64_t sign = a < 0 ? ~uint64_t{0} : 0;
        return places < 64 ? ((a.Wide() ^ sign) >> places) ^ sign : sign;
    }

  private:
    /// Unsigned 64-bit arithmetic wraps, and its low bits are right for every T.
    constexpr uint64_t Wide() const
    {
        return static_cast<uint64_t>(m_value);
    }

    /// The least value over minus one overflows.
    bool IsMinusOne() const
    {
        return std::is_signed_v<T> && *this == -1;
    }

    T Divisor() const
    {
        if (m_value == 0)
        {
            throw Fault("integer divide by zero");
        }
        return m_value;
    }

    template <typename U>
    static uint64_t Places(Int<U> count)
    {
        if (count < 0)
        {
            throw Fault("negative shift amount");
        }
        return static_cast<uint64_t>(count.Get());
    }

    /// A constant count is never negative.
    static uint64_t Places(uint64_t count)
    {
        return count;
    }

    T m_value{};
};

using I8 = Int<int8_t>;
using I16 = Int<int16_t>;
using I32 = Int<int32_t>;
using I64 = Int<int64_t>;
using U8 = Int<uint8_t>;
using U16 = Int<uint16_t>;
using U32 = Int<uint32_t>;
using U64 = Int<uint64_t>;

/// A double whose every operation is rounded.
class F64
{
  public:
    constexpr F64() = default;

    constexpr F64(double value)
        : m_value(value)
    {
    }

    template <typename U>
    constexpr explicit F64(Int<U> value)
        : m_value(static_cast<double>(value.Get()))
    {
    }

    constexpr double Get() const
    {
        return m_value;
    }

    friend F64 operator*(F64 a, F64 b)
    {
        // The store forbids fusing, whatever flags the module is built with.
        volatile double product = a.m_value * b.m_value;
        return static_cast<double>(product);
    }

    // clang-format off
    friend constexpr F64 operator+(F64 a, F64 b) { return a.m_value + b.m_value; }
    friend constexpr F64 operator-(F64 a, F64 b) { return a.m_value - b.m_value; }
    friend constexpr F64 operator/(F64 a, F64 b) { return a.m_value / b.m_value; }
    friend constexpr F64 operator-(F64 a) { return -a.m_value; }

    friend constexpr bool operator==(F64 a, F64 b) { return a.m_value == b.m_value; }
    friend constexpr bool operator!=(F64 a, F64 b) { return a.m_value != b.m_value; }
    friend constexpr bool operator<(F64 a, F64 b) { return a.m_value < b.m_value; }
    friend constexpr bool operator<=(F64 a, F64 b) { return a.m_value <= b.m_value; }
    friend constexpr bool operator>(F64 a, F64 b) { return a.m_value > b.m_value; }
    friend constexpr bool operator>=(F64 a, F64 b) { return a.m_value >= b.m_value; }

    F64& operator+=(F64 other) { return *this = *this + other; }
    F64& operator-=(F64 other) { return *this = *this - other; }
    F64& operator++() { return *this += 1; }
    F64& operator--() { return *this -= 1; }

    // clang-format on

  private:
    double m_value{};
};

template <typename T>
Int<T>::Int(F64 value)
{
    const double whole = std::trunc(value.Get());
    const double limit = std::ldexp(1.0, std::numeric_limits<T>::digits);
    if (!(whole >= (std::is_signed_v<T> ? -limit : 0.0) && whole < limit))
    {
        throw Fault("a float is out of its integer type's range");
    }
    m_value = static_cast<T>(whole);
}

template <typename T, typename... Rest>
T
Min(T least, Rest... rest)
{
    ((least = T(rest) < least ? T(rest) : least), ...);
    return least;
}

template <typename T, typename... Rest>
T
Max(T greatest, Rest... rest)
{
    ((greatest = T(rest) > greatest ? T(rest) : greatest), ...);
    return greatest;
}

/// The integers from zero up to a bound, for a range-based for.
template <typename T>
class Below
{
  public:
    struct Iterator
    {
        T at;

        // clang-format off
        T operator*() const { return at; }
        void operator++() { ++at; }
        bool operator!=(Iterator end) const { return at < end.at; }

        // clang-format on
    };

    explicit Below(T bound)
        : m_bound(bound)
    {
    }

    // clang-format off
    Iterator begin() const { return {0}; }
    Iterator end() const { return {m_bound}; }

    // clang-format on

  private:
    T m_bound;
};

} // namespace ns3::hopsmith::rt

#endif // HOPSMITH_NUMBERS_H
