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
		cpp.Id("class").Id(routing).Op(":", cpp.Id("public RoutingProtocol")).Body(
			cpp.Access("public"), cpp.Id("static TypeId GetTypeId()").Semi(), cpp.Id(routing).Call().Semi(),
		), cpp.Blank(),
		doc("Installs "+routing+"."),
		cpp.Id("class").Id(helper).Op(":", cpp.Id("public RoutingHelper")).Body(
			cpp.Access("public"), cpp.Id(helper).Call().Semi(),
		), cpp.Blank(),
	)
}

func helperDefinition(p *ir.Protocol) cpp.Stmt {
	routing, helper := classNames(p)
	constructor := func(class string, base cpp.Code) cpp.Stmt {
		return cpp.Group(cpp.Id(class+"::"+class).Call().Line(), cpp.Indent(4, cpp.Id(":").Then(base).Line()), cpp.Braces(), cpp.Blank())
	}
	return cpp.Group(
		cpp.Id("NS_OBJECT_ENSURE_REGISTERED").Call(cpp.Id(routing)).Semi(), cpp.Blank(),
		cpp.Id("TypeId").Line(), cpp.Id(routing+"::GetTypeId").Call().Block(
			cpp.Id("static TypeId tid").Op("=", cpp.Id("Register").Types(cpp.Id(routing)).Call(cpp.Str("ns3::hopsmith::"+routing), describer(p))).Semi(),
			cpp.Id("return tid").Semi(),
		), cpp.Blank(),
		constructor(routing, cpp.Id("RoutingProtocol").Call(describer(p))),
		constructor(helper, cpp.Id("RoutingHelper").Call(cpp.Id(routing+"::GetTypeId").Call())),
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
    ${libinternet}
    ${libwifi}
)
`, notice("protocolspec"), indented(library(".cc")), indented(library(".h")))

	e.save("standalone/hopsmith-module.h", "protocolspec",
		cpp.Comment("//", "ns-3's own build writes a header of this name. This one is for builds against an installed ns-3."), cpp.Blank(),
		guarded("hopsmith-module.h", cpp.Include("ns3/"+helpersHeader)))
}
