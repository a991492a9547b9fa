package solve

// Problem asks for the cheapest way to move Source onto Target.
// Each side is normalized to mass 1, except by the unbalanced method.
type Problem struct {
	Source, Target Measure
	Cost           Cost
}

// Cost prices the move of one unit of mass. The zero value is the squared Euclidean distance.
type Cost struct {
	Kind CostKind
	// Exponent is the p of [Power].
	Exponent float64
	// Matrix holds the costs of [Matrix]: a row for each source, a column for each target.
	// Costs may be negative, and +Inf forbids a pair. Setting it implies that kind.
	Matrix [][]float64
}

// CostKind names a way to price a pair of points.
type CostKind string

// The kinds of cost.
const (
	SquaredEuclidean CostKind = "sqeuclidean"
	Euclidean        CostKind = "euclidean"
	Manhattan        CostKind = "manhattan"
	// Power is the Euclidean distance raised to Cost.Exponent.
	Power CostKind = "power"
	// Spherical is the angle between two vectors, in radians.
	Spherical CostKind = "spherical"
	// GreatCircle is the distance over the Earth in kilometers, between points given as
	// (longitude, latitude) in degrees.
	GreatCircle CostKind = "greatcircle"
	Matrix      CostKind = "matrix"
)

// InputError says why a problem or its options are refused, and what to change.
type InputError struct {
	// Field names the part at fault as the web API does: "source", "cost_matrix", "epsilon" and so on.
	Field   string
	Message string
	// Resolution and MaxPoints, unless 0, are the side of a grid and the number of points that the
	// message gives as small enough for the method.
	Resolution, MaxPoints int
}

func (e *InputError) Error() string { return e.Message }
