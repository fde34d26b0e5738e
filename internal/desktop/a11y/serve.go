package a11y

import (
	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
)

const (
	accessibleInterface  = "org.a11y.atspi.Accessible"
	applicationInterface = "org.a11y.atspi.Application"
	cachePath            = "/org/a11y/atspi/cache"
)

// call is a method call on its way through godbus's lookups. Serving it this way
// rather than by Export lets the linker drop the binary's unused methods.
type call struct {
	tree          *tree
	path          dbus.ObjectPath
	iface, member string
}

// LookupObject makes the tree a dbus.Handler.
func (t *tree) LookupObject(path dbus.ObjectPath) (dbus.ServerObject, bool) {
	return &call{tree: t, path: path}, true
}

func (c *call) LookupInterface(name string) (dbus.Interface, bool) {
	c.iface = name
	return c, true
}

func (c *call) LookupMethod(name string) (dbus.Method, bool) {
	c.member = name
	return c, true
}

func (*call) DecodeArguments(_ *dbus.Conn, _ string, _ *dbus.Message, args []any) ([]any, error) {
	return args, nil
}

func (*call) NumArguments() int     { return 0 }
func (*call) NumReturns() int       { return 0 }
func (*call) ArgumentValue(int) any { return nil }
func (*call) ReturnValue(int) any   { return nil }

func (c *call) Call(args ...any) ([]any, error) {
	if c.path == cachePath && c.member == "GetItems" {
		// With nothing cached, clients ask each object.
		return []any{[]cacheItem{}}, nil
	}
	object, ok := c.tree.describe(c.path)
	if !ok {
		return nil, dbus.MakeNoObjectError(c.path)
	}
	var reply any
	switch c.iface + "." + c.member {
	case buswatch.Properties + ".Set":
		return nil, c.setApplicationID(args)
	case buswatch.Properties + ".GetAll":
		reply = c.properties(object, buswatch.Arg[string](args, 0))
	case buswatch.Properties + ".Get":
		reply, ok = c.properties(object, buswatch.Arg[string](args, 0))[buswatch.Arg[string](args, 1)]
		if !ok {
			return nil, dbus.NewError("org.freedesktop.DBus.Error.UnknownProperty", []any{"no such property"})
		}
	case applicationInterface + ".GetLocale":
		reply = c.tree.locale
	case applicationInterface + ".GetApplicationBusAddress":
		reply = "" // There is no direct connection to offer.
	default:
		reply = object.answer(c.member, args)
		if reply == nil || c.iface != accessibleInterface {
			return nil, dbus.MakeUnknownMethodError(c.member)
		}
	}
	return []any{reply}, nil
}

// answer returns nil for a method that the Accessible interface lacks.
func (a accessible) answer(method string, args []any) any {
	switch method {
	case "GetRole":
		return a.role
	case "GetRoleName", "GetLocalizedRoleName":
		return a.roleName
	case "GetState":
		return []uint32{uint32(a.states), uint32(a.states >> 32)}
	case "GetApplication":
		return a.application
	case "GetIndexInParent":
		return a.index
	case "GetChildren":
		return a.children
	case "GetChildAtIndex":
		if i := int(buswatch.Arg[int32](args, 0)); i >= 0 && i < len(a.children) {
			return a.children[i]
		}
		return reference{Path: nullPath}
	case "GetRelationSet":
		return []relation{}
	case "GetAttributes":
		return map[string]string{"toolkit": "toastd"}
	case "GetInterfaces":
		if a.role == roleApplication {
			return []string{accessibleInterface, applicationInterface}
		}
		return []string{accessibleInterface}
	}
	return nil
}

func (c *call) properties(object accessible, iface string) map[string]dbus.Variant {
	v := dbus.MakeVariant
	switch {
	case iface == accessibleInterface:
		return map[string]dbus.Variant{
			"Name": v(object.name), "Description": v(""), "HelpText": v(""), "AccessibleId": v(""),
			"Locale": v(c.tree.locale), "Parent": v(object.parent), "ChildCount": v(int32(len(object.children))),
		}
	case iface == applicationInterface && c.path == rootPath:
		c.tree.mu.Lock()
		defer c.tree.mu.Unlock()
		return map[string]dbus.Variant{
			"ToolkitName": v("toastd"), "Version": v("1"), "AtspiVersion": v("2.1"), "Id": v(c.tree.applicationID),
		}
	}
	return nil
}

// setApplicationID takes the number that the registry gives each application.
func (c *call) setApplicationID(args []any) error {
	id, ok := buswatch.Arg[dbus.Variant](args, 2).Value().(int32)
	if !ok || buswatch.Arg[string](args, 1) != "Id" {
		return dbus.NewError("org.freedesktop.DBus.Error.PropertyReadOnly", []any{"only Id can be set"})
	}
	c.tree.mu.Lock()
	defer c.tree.mu.Unlock()
	c.tree.applicationID = id
	return nil
}

// These two types give empty lists their signatures.
type (
	relation struct {
		Kind    uint32
		Targets []reference
	}
	cacheItem struct {
		Object, Application, Parent reference
		Index, ChildCount           int32
		Interfaces                  []string
		Name                        string
		Role                        uint32
		Description                 string
		States                      []uint32
	}
)
