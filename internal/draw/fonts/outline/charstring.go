package outline

import (
	"fmt"

	ot "github.com/go-text/typesetting/font/opentype"
)

// The operators of a charstring, by their names in Adobe's specification.
const (
	hstem      = 1
	vstem      = 3
	vmoveto    = 4
	rlineto    = 5
	hlineto    = 6
	vlineto    = 7
	rrcurveto  = 8
	callsubr   = 10
	returnOp   = 11
	escape     = 12
	endchar    = 14
	vsindex    = 15
	blend      = 16
	hstemhm    = 18
	hintmask   = 19
	cntrmask   = 20
	rmoveto    = 21
	hmoveto    = 22
	vstemhm    = 23
	rcurveline = 24
	rlinecurve = 25
	vvcurveto  = 26
	hhcurveto  = 27
	callgsubr  = 29
	vhcurveto  = 30
	hvcurveto  = 31
	dotsection = escape << 8
	hflex      = escape<<8 | 34
	flex       = escape<<8 | 35
	hflex1     = escape<<8 | 36
	flex1      = escape<<8 | 37
)

const (
	maxOperands = 513
	maxCalls    = 10
	// maxProgram bounds the bytes run for one glyph, whose subroutines could multiply without end.
	maxProgram = 1 << 18
)

// machine runs the program, or charstring, that draws a glyph.
type machine struct {
	font    *cff
	subfont *subfont
	// programs has a buffer for each depth of call.
	programs [maxCalls + 1][]byte

	stack             []float32
	stems, variations int
	budget            int
	ended             bool
	pen               ot.SegmentPoint
	path              []ot.Segment
}

func (c *cff) Append(path []ot.Segment, glyph int) ([]ot.Segment, error) {
	s, err := c.subfontOf(glyph)
	if err != nil {
		return path, err
	}
	m := &c.machine
	*m = machine{font: c, subfont: s, programs: m.programs, stack: m.stack[:0], variations: s.variations, budget: maxProgram, path: path}
	err = m.run(&c.charstrings, glyph, 0)
	path = m.path
	m.path = nil
	return path, err
}

// run ends with the program's bytes, which is the only way that a CFF2 subroutine returns.
func (m *machine) run(programs *index, number, depth int) error {
	if depth > maxCalls {
		return errTooComplex
	}
	program, err := programs.item(m.programs[depth], number)
	if err != nil {
		return err
	}
	m.programs[depth] = program
	m.budget -= len(program)
	for len(program) > 0 && !m.ended && err == nil {
		if m.budget < 0 || len(m.stack) > maxOperands {
			return errTooComplex
		}
		operator, size := int(program[0]), 1
		if operator == escape {
			operator, size = int(be.Uint16(program)), 2
		} else if operator == shortInteger || operator > hvcurveto {
			operand, length := parseNumber(program)
			m.stack = append(m.stack, operand)
			program = program[length:]
			continue
		}
		switch operator {
		case returnOp:
			return nil
		case callsubr:
			err = m.call(&m.subfont.subrs, depth)
		case callgsubr:
			err = m.call(&m.font.globalSubrs, depth)
		case blend:
			m.blend()
		default:
			err = m.operate(operator)
			m.stack = m.stack[:0]
		}
		if operator == hintmask || operator == cntrmask {
			size += (m.stems + 7) / 8
		}
		program = program[size:]
	}
	return err
}

func (m *machine) pop() float32 {
	top := m.stack[len(m.stack)-1]
	m.stack = m.stack[:len(m.stack)-1]
	return top
}

func (m *machine) call(subrs *index, depth int) error {
	bias := 32768
	switch {
	case subrs.count < 1240:
		bias = 107
	case subrs.count < 33900:
		bias = 1131
	}
	return m.run(subrs, int(m.pop())+bias, depth+1)
}

// blend replaces some values and their variations by the varied values.
func (m *machine) blend() {
	influences := m.font.influences[m.variations]
	count := int(m.pop())
	end := len(m.stack) - count*len(influences)
	values, deltas := m.stack[end-count:end], m.stack[end:]
	for i := range values {
		for j, share := range influences {
			values[i] += share * deltas[i*len(influences)+j]
		}
	}
	m.stack = m.stack[:end]
}

// operate runs an operator that clears the stack. In CFF the first of these may
// find the glyph's width under its operands, so they are counted from the top.
func (m *machine) operate(operator int) error {
	switch operator {
	case hstem, vstem, hstemhm, vstemhm, hintmask, cntrmask:
		m.stems += len(m.stack) / 2
	case vsindex:
		m.variations = int(m.pop())
	case endchar:
		m.ended = true
	case dotsection:
	case rmoveto:
		dy := m.pop()
		m.add(ot.SegmentOpMoveTo, m.pop(), dy)
	case hmoveto:
		m.add(ot.SegmentOpMoveTo, m.pop(), 0)
	case vmoveto:
		m.add(ot.SegmentOpMoveTo, 0, m.pop())
	default:
		return m.draw(operator, m.stack)
	}
	return nil
}

func (m *machine) draw(operator int, a []float32) error {
	switch operator {
	case rlineto:
		m.lines(a)
	case hlineto, vlineto:
		for i, distance := range a {
			if (i%2 == 0) == (operator == hlineto) {
				m.add(ot.SegmentOpLineTo, distance, 0)
			} else {
				m.add(ot.SegmentOpLineTo, 0, distance)
			}
		}
	case rrcurveto, flex:
		m.curves(a)
	case rcurveline:
		m.curves(a[:len(a)-2])
		m.lines(a[len(a)-2:])
	case rlinecurve:
		m.lines(a[:len(a)-6])
		m.curves(a[len(a)-6:])
	case hhcurveto, vvcurveto:
		m.straightCurves(a, operator == hhcurveto)
	case hvcurveto, vhcurveto:
		m.turningCurves(a, operator == hvcurveto)
	case hflex:
		m.curve(a[0], 0, a[1], a[2], a[3], 0)
		m.curve(a[4], 0, a[5], -a[2], a[6], 0)
	case hflex1:
		m.curve(a[0], a[1], a[2], a[3], a[4], 0)
		m.curve(a[5], 0, a[6], a[7], a[8], -a[1]-a[3]-a[7])
	case flex1:
		m.curves(a[:6])
		dx, dy := a[0]+a[2]+a[4]+a[6]+a[8], a[1]+a[3]+a[5]+a[7]+a[9]
		if max(dx, -dx) > max(dy, -dy) {
			m.curve(a[6], a[7], a[8], a[9], a[10], -dy)
		} else {
			m.curve(a[6], a[7], a[8], a[9], -dx, a[10])
		}
	default:
		return fmt.Errorf("a glyph's outline uses the unsupported operator %#x", operator)
	}
	return nil
}

// straightCurves draws curves that start and end along one axis. The first may start aslant.
func (m *machine) straightCurves(a []float32, horizontal bool) {
	var aslant float32
	if len(a)%2 == 1 {
		aslant = a[0]
		a = a[1:]
	}
	for ; len(a) >= 4; a = a[4:] {
		if horizontal {
			m.curve(a[0], aslant, a[1], a[2], a[3], 0)
		} else {
			m.curve(aslant, a[0], a[1], a[2], 0, a[3])
		}
		aslant = 0
	}
}

// turningCurves draws curves that each turn from one axis to the other. The last may end aslant.
func (m *machine) turningCurves(a []float32, horizontal bool) {
	for ; len(a) >= 4; a = a[4:] {
		var aslant float32
		if len(a) == 5 {
			aslant = a[4]
		}
		if horizontal {
			m.curve(a[0], 0, a[1], a[2], aslant, a[3])
		} else {
			m.curve(0, a[0], a[1], a[2], a[3], aslant)
		}
		horizontal = !horizontal
	}
}

func (m *machine) lines(a []float32) {
	for ; len(a) >= 2; a = a[2:] {
		m.add(ot.SegmentOpLineTo, a[0], a[1])
	}
}

func (m *machine) curves(a []float32) {
	for ; len(a) >= 6; a = a[6:] {
		m.curve(a[0], a[1], a[2], a[3], a[4], a[5])
	}
}

func (m *machine) move(dx, dy float32) ot.SegmentPoint {
	m.pen.Move(dx, dy)
	return m.pen
}

func (m *machine) add(op ot.SegmentOp, dx, dy float32) {
	m.path = append(m.path, ot.Segment{Op: op, Args: [3]ot.SegmentPoint{m.move(dx, dy)}})
}

func (m *machine) curve(dx1, dy1, dx2, dy2, dx3, dy3 float32) {
	m.path = append(m.path, ot.Segment{Op: ot.SegmentOpCubeTo, Args: [3]ot.SegmentPoint{m.move(dx1, dy1), m.move(dx2, dy2), m.move(dx3, dy3)}})
}
