#ifndef HOPSMITH_CATALOG_H
#define HOPSMITH_CATALOG_H

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace ns3::hopsmith::rt
{

class Core;

/// Parameters by key. A bool is 0 or 1, and a duration is in nanoseconds.
using Settings = std::map<std::string, double>;

enum class ParamKind
{
    Bool,
    Integer,
    Real,
    Duration,
};

struct Param
{
    const char* key;
    const char* attribute;
    const char* help;
    ParamKind kind;
    double initial;
    double min;
    double max;
};

struct LayerInfo
{
    std::vector<Param> params;
    std::map<uint8_t, std::string> messages;
    std::vector<std::string> transitions;
};

/// How messages travel: in UDP on a port, or straight in IP. The other field is 0.
struct Transport
{
    uint16_t port;
    uint8_t ipProtocol;
};

/// Describes a stack of layers, and builds it on a node.
struct Protocol : LayerInfo
{
    using Builder = void (*)(Core&, const Settings&);

    Protocol(const char* protocolName,
             Transport carrier,
             Builder builder,
             std::initializer_list<LayerInfo> layers)
        : name(protocolName),
          transport(carrier),
          build(builder)
    {
        for (const LayerInfo& layer : layers)
        {
            params.insert(params.end(), layer.params.begin(), layer.params.end());
            messages.insert(layer.messages.begin(), layer.messages.end());
            transitions.insert(transitions.end(),
                               layer.transitions.begin(),
                               layer.transitions.end());
        }
    }

    std::string name;
    Transport transport;
    Builder build;
};

} // namespace ns3::hopsmith::rt

#endif // HOPSMITH_CATALOG_H
