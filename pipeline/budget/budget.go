// Package budget has what a caller learns of a job's work budget. Package pipeline sets the
// budget, and has these types under the same names.
package budget

import "fmt"

// A LimitError says that a job is larger than a limit allows.
type LimitError struct {
	Stage  string // what was being done
	What   string // the quantity that is limited
	Limit  int64  // its greatest allowed value
	Advice string // a way on
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%s: %s is over the limit of %d; %s", e.Stage, e.What, e.Limit, e.Advice)
}

// Progress tells how far a call has come.
type Progress struct {
	Stage        string // what is being done
	Steps, Limit int64  // those spent, and the whole budget
}
