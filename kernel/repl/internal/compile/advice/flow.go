package advice

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/cfg"
)

// A flow is the paths that a body may take.
type flow struct {
	info   *types.Info
	blocks []*cfg.Block
}

func newFlow(info *types.Info, body *ast.BlockStmt) *flow {
	return &flow{info, cfg.New(body, func(*ast.CallExpr) bool { return true }).Blocks}
}

// reads reports whether some path from an assignment reads v before it sets it again.
func (f *flow) reads(v *types.Var, assignment ast.Node) bool {
	seen := map[*cfg.Block]bool{}
	var search func(block *cfg.Block, from int) bool
	search = func(block *cfg.Block, from int) bool {
		for _, node := range block.Nodes[from:] {
			if mentions(f.info, node, v) {
				return !f.onlySets(node, v)
			}
		}
		return slices.ContainsFunc(block.Succs, func(next *cfg.Block) bool {
			if seen[next] {
				return false
			}
			seen[next] = true
			return search(next, 0)
		})
	}
	for _, block := range f.blocks {
		if i := slices.Index(block.Nodes, assignment); i >= 0 {
			return search(block, i+1)
		}
	}
	return true
}

func (f *flow) onlySets(node ast.Node, v *types.Var) bool {
	assign, ok := node.(*ast.AssignStmt)
	return ok && !slices.ContainsFunc(assign.Rhs, func(e ast.Expr) bool { return mentions(f.info, e, v) })
}
