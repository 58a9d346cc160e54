package unseen

import "errors"

// Every error of this library wraps one of these. Test for them with
// [errors.Is].
var (
	// ErrInvalid marks bad data or a bad argument.
	ErrInvalid = errors.New("invalid input")
	// ErrKind marks abundance data given where incidence data are needed, or
	// the reverse.
	ErrKind = errors.New("wrong kind of data")
	// ErrUndefined marks a valid sample for which the estimator does not exist.
	ErrUndefined = errors.New("no estimate for this sample")
	// ErrLimit marks a request past one of the library's stated limits.
	ErrLimit = errors.New("past a limit")
)

// A Failure is the error of one row in a batch of results. Unlike other errors
// it survives JSON, and it unwraps to its sentinel.
type Failure struct {
	Code    string `json:"code"` // "invalid", "kind", "undefined" or "limit"
	Message string `json:"message"`
}

// Error returns the message.
func (f *Failure) Error() string {
	if f == nil {
		return "no failure"
	}
	return f.Message
}

// Unwrap returns the sentinel that the code stands for, or nil if there is none.
func (f *Failure) Unwrap() error {
	if f == nil {
		return nil
	}
	switch f.Code {
	case "invalid":
		return ErrInvalid
	case "kind":
		return ErrKind
	case "undefined":
		return ErrUndefined
	case "limit":
		return ErrLimit
	}
	return nil
}
