package svg

import (
	"cmp"
	"slices"
	"strings"
)

type declaration struct {
	name, value string
	// A weak declaration cannot be read, and so does not replace another. Figma and others
	// give a plain colour first, for programs that cannot read the next.
	important, weak bool
}

type rule struct {
	// selector has simple selectors such as "rect" and ".a", and the combinators " " and ">".
	selector           []string
	specificity, order int
	declarations       []declaration
}

// styleSheet applies a document's CSS to its elements.
type styleSheet struct {
	// rules are filed under their last tag, class or id, or else under "*".
	rules map[string][]rule
	// room bounds the memory that rules and declarations take.
	room, work *budget
	leftOut    *omissions
	// lost names the colours that a rule which has been left out may give.
	lost []string
}

func (sheet *styleSheet) parse(css string) {
	css = strings.NewReplacer("<!--", "", "-->", "").Replace(withoutComments(css))
	for order := 0; css != ""; order++ {
		var prelude, block string
		prelude, block, css = cutRule(css)
		if strings.HasPrefix(prelude, "@") || strings.Contains(block, "{") {
			sheet.skipOuterRule(prelude, block)
			continue
		}
		declarations := sheet.parseDeclarations(block)
		for selector := range strings.SplitSeq(prelude, ",") {
			sheet.room.spend(4 + len(selector)/4)
			if !sheet.add(rule{selector: splitSelector(selector), order: order, declarations: declarations}) {
				sheet.leaveOut("CSS selectors other than by tag, class, id, attribute and ancestor", block)
			}
		}
	}
}

// skipOuterRule is silent about those that do nothing to a still picture in its usual colours.
func (sheet *styleSheet) skipOuterRule(prelude, block string) {
	mentions := func(word string) bool { return strings.Contains(prelude, word) }
	if mentions("@import") {
		sheet.leftOut.add(externalLinks)
	} else if strings.Contains(block, "{") && !mentions("keyframes") && !mentions("dark") && !mentions("print") {
		sheet.leaveOut("CSS rules inside others, as under @media", block)
	}
}

func (sheet *styleSheet) leaveOut(feature, block string) {
	sheet.work.spend(len(block))
	sheet.leftOut.add(feature)
	for _, name := range []string{"fill", "color", "stop-color"} {
		if strings.Contains(block, name) && !slices.Contains(sheet.lost, name) {
			sheet.lost = append(sheet.lost, name)
		}
	}
}

func withoutComments(css string) string {
	var plain strings.Builder
	for css != "" {
		before, comment, _ := strings.Cut(css, "/*")
		plain.WriteString(before)
		_, css, _ = strings.Cut(comment, "*/")
	}
	return plain.String()
}

// cutRule reads "prelude { block }", where the block may hold others, or "prelude;".
func cutRule(css string) (prelude, block, rest string) {
	start := strings.IndexAny(css, "{;")
	if start < 0 {
		return "", "", ""
	}
	end := start
	for depth := 0; end < len(css); end++ {
		switch css[end] {
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth == 0 {
			break
		}
	}
	return strings.TrimSpace(css[:start]), css[min(start+1, end):end], css[min(end+1, len(css)):]
}

func splitSelector(text string) (selector []string) {
	words := strings.Fields(strings.ReplaceAll(text, ">", " > "))
	for i, word := range words {
		if i > 0 && word != ">" && words[i-1] != ">" {
			selector = append(selector, " ")
		}
		for word != "" {
			end := 1 + strings.IndexAny(word[1:]+".", ".#[:")
			if word[0] == '[' {
				end = min(len(word), 1+strings.Index(word+"]", "]"))
			}
			selector, word = append(selector, word[:end]), word[end:]
		}
	}
	return selector
}

// add returns false for a rule whose selector is not supported.
func (sheet *styleSheet) add(r rule) bool {
	const tagWeight, classWeight, idWeight = 1, 1 << 10, 1 << 20
	key := "*"
	for _, part := range r.selector {
		name, _, _ := strings.Cut(part, "=")
		if strings.ContainsAny(name, `+~^$|(\`) || strings.HasSuffix(part, "-child") || strings.HasSuffix(part, "-type") {
			return false
		}
		switch part[0] {
		case ' ', '>', '*':
			key = "*"
		case '[', ':':
			r.specificity += classWeight
		case '.':
			r.specificity, key = r.specificity+classWeight, part
		case '#':
			r.specificity, key = r.specificity+idWeight, part
		default:
			r.specificity, key = r.specificity+tagWeight, part
		}
	}
	if len(r.selector) > 0 {
		sheet.rules[key] = append(sheet.rules[key], r)
	}
	return true
}

// matches reads a selector from its end.
func (sheet *styleSheet) matches(selector []string, n *node) bool {
	for i, part := range slices.Backward(selector) {
		sheet.work.spend(selectorWork + len(part) + len(n.attrs["class"]))
		if part == " " || part == ">" {
			for n = n.parent; n != nil; n = n.parent {
				if found := sheet.matches(selector[:i], n); found || part == ">" {
					return found
				}
			}
			return false
		}
		if !n.is(part) {
			return false
		}
	}
	return true
}

// is matches a simple selector. States such as :hover never hold.
func (n *node) is(selector string) bool {
	switch selector[0] {
	case '.':
		return slices.Contains(strings.Fields(n.attrs["class"]), selector[1:])
	case '#':
		return n.attrs["id"] == selector[1:]
	case '[':
		name, want, hasValue := strings.Cut(strings.Trim(selector, "[]"), "=")
		value, ok := n.attrs[name]
		return ok && (!hasValue || value == strings.Trim(want, `"'`))
	}
	return selector == n.tag || selector == "*" || selector == ":root" && n.parent == nil
}

func (sheet *styleSheet) parseDeclarations(text string) (declarations []declaration) {
	for item := range strings.SplitSeq(text, ";") {
		name, value, ok := strings.Cut(item, ":")
		if !ok {
			continue
		}
		sheet.room.spend(1)
		name = strings.TrimSpace(name)
		value, _, important := strings.Cut(value, "!")
		if value = strings.TrimSpace(value); name != "font" {
			declarations = append(declarations, declaration{name, value, important, isUnreadable(name, value)})
			continue
		}
		for name, value := range expandFont(value) {
			declarations = append(declarations, declaration{name, value, important, false})
		}
	}
	return declarations
}

func isUnreadable(name, value string) bool {
	if name != "fill" && name != "stroke" && !strings.HasSuffix(name, "color") {
		return value == "" || name == "d"
	}
	_, isColor := parseColor(value)
	word, _, _ := strings.Cut(strings.ToLower(value), "(")
	return !isColor && !slices.Contains([]string{"none", "currentcolor", "inherit", "url", "var"}, word)
}

// cascade merges into an element's attributes the rules that match it, and its own style.
func (sheet *styleSheet) cascade(n *node) {
	keys := []string{"*", n.tag, "#" + n.attrs["id"]}
	for class := range strings.FieldsSeq(n.attrs["class"]) {
		sheet.room.spend(1)
		keys = append(keys, "."+class)
	}
	var matched []rule
	for _, key := range keys {
		for _, r := range sheet.rules[key] {
			if sheet.matches(r.selector, n) {
				sheet.room.spend(1 + len(r.declarations))
				matched = append(matched, r)
			}
		}
	}
	slices.SortFunc(matched, func(a, b rule) int { return cmp.Or(a.specificity-b.specificity, a.order-b.order) })
	matched = append(matched, rule{declarations: sheet.parseDeclarations(withoutComments(n.attrs["style"]))})
	for _, important := range []bool{false, true} {
		for _, r := range matched {
			sheet.work.spend(selectorWork)
			for _, d := range r.declarations {
				sheet.work.spend(selectorWork + len(d.name) + len(d.value))
				if d.important == important && (!d.weak || n.attrs[d.name] == "") {
					n.attrs[d.name] = d.value
				}
			}
		}
	}
}

// resolveVariables replaces each value that is "var(--name, fallback)", if it can.
func (sheet *styleSheet) resolveVariables(n *node) {
	for name, value := range n.attrs {
		arguments, ok := strings.CutPrefix(value, "var(")
		if !ok {
			continue
		}
		variable, found, _ := strings.Cut(strings.TrimSuffix(arguments, ")"), ",")
		for holder := n; holder != nil; holder = holder.parent {
			sheet.work.spend(selectorWork + len(variable))
			if defined, ok := holder.attrs[strings.TrimSpace(variable)]; ok {
				found = defined
				break
			}
		}
		n.attrs[name] = cmp.Or(strings.TrimSpace(found), value)
	}
}
