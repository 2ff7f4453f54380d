package ns3

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith/gen/internal/cpp"
	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

const helpersHeader = "hopsmith-helpers.h"

// emitHelpers gives each protocol an ns-3 type, with its attributes, and a helper.
func (e *emitter) emitHelpers(protocols []*ir.Protocol) {
	e.save("helper/"+helpersHeader, "protocolspec", guarded(helpersHeader,
		cpp.Include("hopsmith-routing-helper.h"), cpp.Blank(), cpp.Include("ns3/hopsmith-routing-protocol.h"),
		cpp.Namespace("ns3::hopsmith", each(protocols, helperDecl)...)))
	e.save("helper/hopsmith-helpers.cc", "protocolspec",
		cpp.Include(helpersHeader), cpp.Blank(), cpp.Include("ns3/hopsmith-attributes.h"), cpp.Include("ns3/"+protocolsHeader),
		cpp.Namespace("ns3::hopsmith", each(protocols, helperDefinition)...))
}

func classNames(p *ir.Protocol) (routing, helper string) {
	return naming.Pascal(p.Name) + "Routing", naming.Pascal(p.Name) + "Helper"
}

func helperDecl(p *ir.Protocol) cpp.Stmt {
	routing, helper := classNames(p)
	return cpp.Group(
		doc(p.Doc),
		cpp.ID("class").ID(routing).Op(":", cpp.ID("public RoutingProtocol")).Body(
			cpp.Access("public"), cpp.ID("static TypeId GetTypeId()").Semi(), cpp.ID(routing).Call().Semi(),
		), cpp.Blank(),
		doc("Installs "+routing+"."),
		cpp.ID("class").ID(helper).Op(":", cpp.ID("public RoutingHelper")).Body(
			cpp.Access("public"), cpp.ID(helper).Call().Semi(),
		), cpp.Blank(),
	)
}

func helperDefinition(p *ir.Protocol) cpp.Stmt {
	routing, helper := classNames(p)
	constructor := func(class string, base cpp.Code) cpp.Stmt {
		return cpp.Group(cpp.ID(class+"::"+class).Call().Line(), cpp.Indent(4, cpp.ID(":").Then(base).Line()), cpp.Braces(), cpp.Blank())
	}
	return cpp.Group(
		cpp.ID("NS_OBJECT_ENSURE_REGISTERED").Call(cpp.ID(routing)).Semi(), cpp.Blank(),
		cpp.ID("TypeId").Line(), cpp.ID(routing+"::GetTypeId").Call().Block(
			cpp.ID("static TypeId tid").Op("=", cpp.ID("Register").Types(cpp.ID(routing)).Call(cpp.Str("ns3::hopsmith::"+routing), describer(p))).Semi(),
			cpp.ID("return tid").Semi(),
		), cpp.Blank(),
		constructor(routing, cpp.ID("RoutingProtocol").Call(describer(p))),
		constructor(helper, cpp.ID("RoutingHelper").Call(cpp.ID(routing+"::GetTypeId").Call())),
	)
}

// emitBuildFiles lists the module's files for ns-3's CMake, and for builds without it.
func (e *emitter) emitBuildFiles() {
	library := func(extension string) []string {
		return slices.DeleteFunc(slices.Sorted(maps.Keys(e.files)), func(name string) bool {
			return path.Ext(name) != extension || path.Dir(name) != "model" && path.Dir(name) != "helper"
		})
	}
	indented := func(names []string) string { return "    " + strings.Join(names, "\n    ") }
	e.files["CMakeLists.txt"] = fmt.Appendf(nil, `# %s

build_lib(
  LIBNAME hopsmith
  SOURCE_FILES
%s
  HEADER_FILES
%s
  LIBRARIES_TO_LINK
    ${libenergy}
    ${libinternet}
    ${libwifi}
)
`, notice("protocolspec"), indented(library(".cc")), indented(library(".h")))

	e.save("standalone/hopsmith-module.h", "protocolspec",
		cpp.Comment("//", "ns-3's own build writes a header of this name. This one is for builds against an installed ns-3."), cpp.Blank(),
		guarded("hopsmith-module.h", cpp.Include("ns3/"+helpersHeader)))
}
