package solve

// Plan says how much mass each source sends to each target.
type Plan struct{}
