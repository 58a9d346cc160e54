package freq

// Stopped reports whether a context's Done channel, which may be nil, is closed.
func Stopped(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
}
