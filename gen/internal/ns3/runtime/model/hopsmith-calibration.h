#ifndef HOPSMITH_CALIBRATION_H
#define HOPSMITH_CALIBRATION_H

#include "hopsmith-catalog.h"
#include "hopsmith-link.h"
#include "hopsmith-warning.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopsmith
{

/// A script that gives a length of its own may not know what it is measured against.
inline void
WarnOfLengths(const rt::Protocol& protocol,
              const rt::Settings& settings,
              const rt::Param& reference)
{
    for (const rt::Param& param : protocol.params)
    {
        if (param.radio == rt::Radio::Length && settings.at(param.key) != param.initial)
        {
            Warn("length",
                 param.attribute,
                 " is set, and lengths are judged against ",
                 reference.attribute,
                 ", which is not. It is taken from the radio, as ",
                 settings.at(reference.key),
                 " dBm; set it if that is not what you mean, or to silence this");
        }
    }
}

/// Fills in the parameters that are left to the radio.
inline rt::Settings
Calibrated(const rt::Protocol& protocol, rt::Settings settings, Link& link)
{
    constexpr double kNoticeableDb = 0.1;
    const auto& params = protocol.params;
    if (std::none_of(params.begin(), params.end(), std::mem_fn(&rt::Param::ComesFromRadio)))
    {
        return settings;
    }
    const std::optional<Link::Sensitivity> radio = link.Calibrate();
    for (const rt::Param& param : params)
    {
        double& value = settings.at(param.key);
        if (!std::isnan(value))
        {
            continue;
        }
        const bool isThreshold = param.radio == rt::Radio::Threshold;
        value = !radio ? param.initial : isThreshold ? radio->threshold : radio->fullRate;
        if (isThreshold && std::abs(value - param.initial) > kNoticeableDb)
        {
            WarnOfLengths(protocol, settings, param);
        }
    }
    return settings;
}

} // namespace ns3::hopsmith

#endif // HOPSMITH_CALIBRATION_H
