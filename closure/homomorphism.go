package closure

import (
	"strconv"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/text"
	"mcfc/internal/tsa/operand"
)

// A Map sends terminals to words.
type Map map[string][]string

// normal returns h with every terminal in NFC.
func (h Map) normal() Map {
	normal := make(Map, len(h))
	for terminal, image := range h {
		word := make([]string, len(image))
		for i := range image {
			word[i] = text.Normal(image[i])
		}
		normal[text.Normal(terminal)] = word
	}
	return normal
}

// Homomorphism returns an automaton for h(L(m)), with the same restriction. A
// terminal that h does not list stays as it is.
//
// A move reads the last letter of its letter's image. Moves that stay on the
// vertex read the others first. With a ↦ x y, a move that reads a and goes down becomes
// one that reads x and stays, and then one that reads y and goes down.
func Homomorphism(m automaton.Automaton, h Map) automaton.Automaton {
	im := &image{Operand: operand.New(m), images: [][]automaton.Letter{nil}, short: true}
	im.alphabet.ID("")
	im.h = h.normal()
	for _, terminal := range im.Automaton.Alphabet() {
		word, listed := im.h[terminal]
		if !listed {
			word = []string{terminal}
		}
		letters := make([]automaton.Letter, len(word))
		for i := range word {
			letters[i] = im.alphabet.ID(word[i])
			if word[i] == "" {
				im.Refuse(text.CheckTerminal(word[i]))
			}
		}
		im.images = append(im.images, letters)
		im.short = im.short && len(word) <= 1
	}
	return im
}

type image struct {
	operand.Operand
	h        Map
	alphabet table.Interner[automaton.Letter, string]
	images   [][]automaton.Letter // of each letter of the operand
	short    bool                 // no image has two letters, so the states are the operand's
	states   table.Flat[automaton.State, imageState]
}

// An imageState is a state of the operand, or else a move that is due once the
// rest of its image has been read.
type imageState struct {
	state automaton.State
	read  int32 // letters of the image; 0 if no move is due
	due   automaton.Move
}

func (s imageState) Hash() uint64 {
	return table.Mix(table.Mix(table.Pack(s.state, s.read), table.Pack(s.due.To, s.due.Label)),
		table.Pack(s.due.Letter, s.due.Child))
}

func (im *image) id(s imageState) automaton.State {
	if im.short {
		return s.state
	}
	return im.states.ID(s)
}

func (im *image) key(s automaton.State) imageState {
	if im.short {
		return imageState{state: s}
	}
	return im.states.Key(s)
}

func (im *image) Alphabet() []string     { return im.alphabet.Keys()[1:] }
func (im *image) Start() automaton.State { return im.id(imageState{state: im.Automaton.Start()}) }

func (im *image) Final(s automaton.State) bool {
	state := im.key(s)
	return state.read == 0 && im.Automaton.Final(state.state)
}

func (im *image) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	state := im.key(from)
	if state.read > 0 {
		move := im.readOn(state)
		move.AnyLabel = true // the label was tested when the move fell due
		return append(dst, move)
	}
	for _, move := range im.Checked(state.state, on) {
		state.due = move
		dst = append(dst, im.readOn(state))
	}
	return dst
}

// readOn returns the move that reads the next letter of an image, if any.
func (im *image) readOn(s imageState) automaton.Move {
	left := im.images[s.due.Letter][s.read:]
	if len(left) > 1 {
		anyLabel := s.due.AnyLabel
		s.read++
		s.due.AnyLabel = false
		return automaton.Move{Letter: left[0], AnyLabel: anyLabel, To: im.id(s)}
	}
	move := s.due
	move.Letter = automaton.Epsilon
	move.To = im.id(imageState{state: move.To})
	if len(left) == 1 {
		move.Letter = left[0]
	}
	return move
}

func (im *image) DescribeState(s automaton.State) automaton.StateInfo {
	state := im.key(s)
	info := im.Automaton.DescribeState(state.state)
	if state.read > 0 {
		terminal := im.Automaton.Alphabet()[state.due.Letter-1]
		info.Name += "/" + text.FormatTerminal(terminal) + "." + strconv.Itoa(int(state.read))
		info.Name += "(" + im.describeAction(state.due) + ")"
	}
	return info
}

// describeAction tells apart the moves that can be due in one state.
func (im *image) describeAction(move automaton.Move) string {
	action := move.Op.String()
	if move.Op == automaton.Push || move.Op == automaton.Up {
		action += strconv.Itoa(int(move.Child))
	}
	if move.Op == automaton.Push || move.Op == automaton.Set {
		action += ":" + im.DescribeLabel(move.Label).Name
	}
	return action + ">" + im.Automaton.DescribeState(move.To).Name
}
