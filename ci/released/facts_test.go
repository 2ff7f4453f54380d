package released

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// facts gathers lines, each about one name.
type facts struct {
	lines     map[string]bool
	described map[*types.Named]bool
}

func (f facts) addf(format string, args ...any) { f.lines[fmt.Sprintf(format, args...)] = true }

func factsOf(packages []*types.Package) map[string]bool {
	f := facts{map[string]bool{}, map[*types.Named]bool{}}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				f.addObject(object)
			}
		}
	}
	return f.lines
}

func (f facts) addObject(object types.Object) {
	name := nameOf(object)
	switch object := object.(type) {
	case *types.Const:
		f.addf("%s const %s = %s", name, f.spell(object.Type()), object.Val().ExactString())
	case *types.Var:
		f.addf("%s var %s", name, f.spell(object.Type()))
	case *types.Func:
		f.addf("%s %s", name, f.spell(object.Type()))
	case *types.TypeName:
		if object.IsAlias() {
			f.addf("%s = %s", name, f.spell(object.Type()))
		} else {
			f.addType(object.Type().(*types.Named))
		}
	}
}

// nameOf leaves an internal type without its package, since no program can tell if it moves.
func nameOf(object types.Object) string {
	switch pkg := object.Pkg(); {
	case pkg == nil:
		return object.Name()
	case isInternal(pkg.Path()):
		return "internal." + object.Name()
	default:
		return strings.NewReplacer(module+"/protocolspec/", "spec/", module+"/protocolspec", "spec", module+"/", "").Replace(pkg.Path()) + "." + object.Name()
	}
}

func (f facts) addType(t *types.Named) {
	name := nameOf(t.Obj())
	if f.described[t] {
		return
	}
	f.described[t] = true
	head := name + " type" + f.typeParams(t.TypeParams())
	switch under := t.Underlying().(type) {
	case *types.Struct:
		f.addf("%s struct", head)
		// A definition can only point to a layer's Node.
		if isNode := strings.HasPrefix(name, "spec/") && t.Obj().Name() == "Node"; types.Comparable(t) && !isNode {
			f.addf("%s is comparable", name)
		}
		f.addFields(name, under)
	case *types.Interface:
		f.addf("%s interface", head)
		// Programs may implement an interface, so it cannot grow. Nothing implements those of the language.
		if !strings.HasPrefix(name, "spec.") {
			f.addf("%s has %d methods", name, under.NumMethods())
		}
	default:
		f.addf("%s %s", head, f.spell(under))
	}
	fields, _ := t.Underlying().(*types.Struct)
	f.addMethods(name, "method", t, fields)
	f.addMethods(name, "pointer method", types.NewPointer(t), fields)
}

func (f facts) addMethods(owner, kind string, receiver types.Type, fields *types.Struct) {
	for method := range types.NewMethodSet(receiver).Methods() {
		// What an exported embedded field brings is described with that field's type.
		if method.Obj().Exported() && (fields == nil || len(method.Index()) == 1 || !fields.Field(method.Index()[0]).Exported()) {
			f.addf("%s.%s %s %s", owner, method.Obj().Name(), kind, f.spell(method.Type()))
		}
	}
}

func (f facts) addFields(owner string, s *types.Struct) {
	for i := range s.NumFields() {
		field := s.Field(i)
		if !field.Exported() {
			continue
		}
		f.addf("%s.%s field %s", owner, field.Name(), f.spell(field.Type()))
		if field.Embedded() {
			f.addf("%s.%s is embedded", owner, field.Name())
		}
		if key, _, _ := strings.Cut(reflect.StructTag(s.Tag(i)).Get("json"), ","); key != "" {
			f.addf("%s.%s is stored as %s", owner, field.Name(), key)
		}
	}
}

// spell writes a type without the names of parameters, and adds the facts of the internal types in it.
func (f facts) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if pkg := t.Obj().Pkg(); pkg != nil && isInternal(pkg.Path()) && !slices.Contains(opaque, pkg.Name()) {
			f.addType(t.Origin())
		}
		if t.TypeArgs().Len() == 0 {
			return nameOf(t.Obj())
		}
		return nameOf(t.Obj()) + "[" + f.spellAll(slices.Collect(t.TypeArgs().Types())) + "]"
	case *types.TypeParam:
		return fmt.Sprint("$", t.Index())
	case *types.Pointer:
		return "*" + f.spell(t.Elem())
	case *types.Slice:
		return "[]" + f.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), f.spell(t.Elem()))
	case *types.Map:
		return "map[" + f.spell(t.Key()) + "]" + f.spell(t.Elem())
	case *types.Signature:
		dots := map[bool]string{true: "..."}[t.Variadic()]
		return "func" + f.typeParams(t.TypeParams()) + "(" + f.spellTuple(t.Params()) + dots + ") (" + f.spellTuple(t.Results()) + ")"
	default:
		return t.String()
	}
}

// opaque are the internal packages whose types only pass between our own packages.
var opaque = []string{"rt", "event", "world"}

func (f facts) spellAll(list []types.Type) string {
	var spelt []string
	for _, t := range list {
		spelt = append(spelt, f.spell(t))
	}
	return strings.Join(spelt, ", ")
}

func (f facts) spellTuple(tuple *types.Tuple) string {
	var list []types.Type
	for v := range tuple.Variables() {
		list = append(list, v.Type())
	}
	return f.spellAll(list)
}

func (f facts) typeParams(params *types.TypeParamList) string {
	var constraints []types.Type
	for param := range params.TypeParams() {
		constraints = append(constraints, param.Constraint())
	}
	if constraints == nil {
		return ""
	}
	return "[" + f.spellAll(constraints) + "]"
}

func TestOnlyBreakingChangesLoseAFact(t *testing.T) {
	const before = `package p
		const Limit = 3
		type Options struct { Jobs int "json:\"jobs\"" }
		type Source interface { Next() int }
		func (Options) Check(strict bool) error { return nil }
		func Run(names ...string) {}`
	factsIn := func(source string) map[string]bool {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "p.go", source, 0)
		if err != nil {
			t.Fatal(err)
		}
		pkg, err := new(types.Config).Check("p", fset, []*ast.File{file}, nil)
		if err != nil {
			t.Fatal(err)
		}
		return factsOf([]*types.Package{pkg})
	}
	for _, c := range []struct {
		old, new string
		breaks   bool
	}{
		{"strict", "lenient", false},
		{"{ Jobs", "{ Dir string; Jobs", false},
		{"const", "func New() {}; const", false},
		{"Run", "Start", true},
		{"= 3", "= 4", true},
		{"Jobs int", "Jobs uint", true},
		{"jobs", "workers", true},
		{"{ Jobs", "{ hook func(); Jobs", true},
		{"Next() int", "Next() int; Close()", true},
		{"(Options)", "(*Options)", true},
		{"...string", "[]string", true},
	} {
		after, breaks := factsIn(strings.Replace(before, c.old, c.new, 1)), false
		for fact := range factsIn(before) {
			breaks = breaks || !after[fact]
		}
		if breaks != c.breaks {
			t.Errorf("from %s to %s: a fact was lost: %v", c.old, c.new, breaks)
		}
	}
}
