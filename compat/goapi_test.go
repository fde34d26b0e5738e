package compat

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestGoAPI(t *testing.T) {
	t.Parallel()
	keepsPromises(t, "go.txt", exportsOf(t, "toast"))
	keepsPromises(t, "go-layout.txt", exportsOf(t, "toast/layout"))
	keepsPromises(t, "go-toasttest.txt", exportsOf(t, "toast/toasttest"))
}

func exportsOf(t *testing.T, folder string) []string {
	t.Helper()
	client, err := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		compiled, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(compiled)))
	}).Import("github.com/toastd/toastd/" + folder)
	testdesk.Must(t, err)

	var facts []string
	for _, name := range client.Scope().Names() {
		if token.IsExported(name) {
			facts = append(facts, declaration(client.Scope().Lookup(name))...)
		}
	}
	return facts
}

func declaration(object types.Object) []string {
	name, kind := object.Name(), spell(object.Type())
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", name, kind, object.Val().ExactString())}
	case *types.Var:
		return []string{fmt.Sprintf("var %s %s", name, kind)}
	case *types.Func:
		return []string{"func " + name + strings.TrimPrefix(kind, "func")}
	}
	return typeDeclaration(name, object.Type())
}

func typeDeclaration(name string, declared types.Type) (facts []string) {
	switch underlying := declared.Underlying().(type) {
	case *types.Struct:
		facts = append(facts, "type "+name+" struct")
		for i := range underlying.NumFields() {
			if field := underlying.Field(i); field.Exported() {
				facts = append(facts, strings.TrimSpace(fmt.Sprintf("field %s.%s %s %s", name, field.Name(), spell(field.Type()), underlying.Tag(i))))
			}
		}
	case *types.Signature:
		// An option's parameter is the package's own business.
		facts = append(facts, "type "+name+" func")
	default:
		facts = append(facts, "type "+name+" "+spell(underlying))
	}
	for _, receiver := range []types.Type{declared, types.NewPointer(declared)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				facts = append(facts, fmt.Sprintf("method (%s) %s%s", spell(receiver), method.Obj().Name(), strings.TrimPrefix(spell(method.Type()), "func")))
			}
		}
	}
	return facts
}

// spell leaves out the names of parameters, which callers do not depend on.
func spell(kind types.Type) string {
	if signature, ok := kind.(*types.Signature); ok {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var all []*types.Var
			for v := range tuple.Variables() {
				all = append(all, types.NewParam(token.NoPos, nil, "", v.Type()))
			}
			return types.NewTuple(all...)
		}
		kind = types.NewSignatureType(nil, nil, nil, unnamed(signature.Params()), unnamed(signature.Results()), signature.Variadic())
	}
	return types.TypeString(kind, (*types.Package).Name)
}
