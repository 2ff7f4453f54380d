#include "hopsmith-attributes.h"

#include "hopsmith-warning.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/nstime.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::hopsmith
{

namespace
{

/// The initial value of a parameter that comes from the radio. It tells a parameter that nobody has
/// set from one that was set to the same number.
struct Unset : DoubleValue
{
    using DoubleValue::DoubleValue;

    Ptr<AttributeValue> Copy() const override
    {
        return Create<Unset>(*this);
    }
};

/// Keeps an attribute of type Value in RoutingProtocol::settings.
template <typename Value>
class SettingAccessor : public AttributeAccessor
{
  public:
    explicit SettingAccessor(const rt::Param& param)
        : m_param(param)
    {
    }

    static Value Wrap(double setting)
    {
        if constexpr (std::is_same_v<Value, TimeValue>)
        {
            return TimeValue(NanoSeconds(static_cast<int64_t>(setting)));
        }
        else
        {
            return Value(static_cast<decltype(Value().Get())>(setting));
        }
    }

    bool Set(ObjectBase* object, const AttributeValue& attribute) const override
    {
        auto& routing = dynamic_cast<RoutingProtocol&>(*object);
        if (routing.IsRunning())
        {
            Warn("late attribute",
                 m_param.attribute,
                 " was set while the protocol runs, which reads its parameters only as it starts");
        }
        double& setting = routing.settings[m_param.key];
        const auto value = dynamic_cast<const Value&>(attribute).Get();
        if constexpr (std::is_same_v<Value, TimeValue>)
        {
            setting = static_cast<double>(value.GetNanoSeconds());
        }
        else
        {
            setting = dynamic_cast<const Unset*>(&attribute) ? NAN : static_cast<double>(value);
        }
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& attribute) const override
    {
        auto* value = dynamic_cast<Value*>(&attribute);
        if (value)
        {
            value->Set(Wrap(dynamic_cast<const RoutingProtocol&>(*object).ValueOf(m_param)).Get());
        }
        return value != nullptr;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    const rt::Param& m_param;
};

template <typename Value>
void
Add(TypeId tid, const rt::Param& param, Ptr<const AttributeChecker> checker)
{
    const Ptr<AttributeValue> initial = param.ComesFromRadio()
                                            ? Unset(param.initial).Copy()
                                            : SettingAccessor<Value>::Wrap(param.initial).Copy();
    tid.AddAttribute(param.attribute,
                     param.help,
                     *initial,
                     Create<SettingAccessor<Value>>(param),
                     checker);
}

} // namespace

TypeId
AddAttributes(TypeId tid, const rt::Protocol& protocol)
{
    for (const rt::Param& param : protocol.params)
    {
        switch (param.kind)
        {
        case rt::ParamKind::Bool:
            Add<BooleanValue>(tid, param, MakeBooleanChecker());
            break;
        case rt::ParamKind::Integer:
            if (param.min < 0)
            {
                Add<IntegerValue>(tid, param, MakeIntegerChecker<int64_t>(param.min, param.max));
            }
            else
            {
                Add<UintegerValue>(tid, param, MakeUintegerChecker<uint64_t>(param.min, param.max));
            }
            break;
        case rt::ParamKind::Real:
            Add<DoubleValue>(tid, param, MakeDoubleChecker<double>(param.min, param.max));
            break;
        case rt::ParamKind::Duration:
            Add<TimeValue>(tid,
                           param,
                           MakeTimeChecker(SettingAccessor<TimeValue>::Wrap(param.min).Get(),
                                           SettingAccessor<TimeValue>::Wrap(param.max).Get()));
            break;
        }
    }
    return tid;
}

} // namespace ns3::hopsmith
