"""Cells that run until they are interrupted, once DEFINITIONS has run."""

DEFINITIONS = """
import ("math/rand"; "time")

random := rand.New(rand.NewSource(1))
func dense(m, n int) tropical.Matrix {
    return tropical.MaxPlus.Build(m, n, func(i, j int) tropical.Scalar {
        return tropical.MaxPlus.Int(random.Intn(1000))
    })
}
A, B := dense(40, 60), dense(40, 60)
"""

ENDLESS = {
    "loop": "for {}",
    "channel": "<-make(chan int)",
    "sleep": "time.Sleep(time.Hour)",
    "solve": "tropical.Solve(A, B)",
    "explain": "tropical.Explain(A, B)",
}
