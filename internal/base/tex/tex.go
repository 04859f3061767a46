// Package tex is the one table of TeX's names for letters and signs. Readers use
// it from name to character, and writers the other way.
package tex

import "strings"

// Greek maps the name of a Greek letter's command to the letter: "alpha" to "α".
var Greek = Pairs(greek)

// Symbols maps the name of a command to its character: "oplus" to "⊕". It includes [Greek].
var Symbols = Pairs(greek + signs)

// Pairs makes a table of a text in which names and their values alternate.
func Pairs(text string) map[string]string {
	words := strings.Fields(text)
	table := make(map[string]string, len(words)/2)
	for i := 0; i < len(words); i += 2 {
		table[words[i]] = words[i+1]
	}
	return table
}

const greek = `
alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν
xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω
Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
`

// The omicron is here because MathJax has it and LaTeX does not.
const signs = `omicron ο
oplus ⊕ otimes ⊗ odot ⊙ ominus ⊖ oslash ⊘ boxplus ⊞ boxtimes ⊠ pm ± mp ∓ times × div ÷ cdot ⋅ ast ∗ star ⋆ circ ∘ bullet ∙
cup ∪ cap ∩ sqcup ⊔ sqcap ⊓ uplus ⊎ vee ∨ lor ∨ wedge ∧ land ∧ setminus ∖ diamond ⋄ dagger † neg ¬ lnot ¬
le ≤ leq ≤ leqslant ⩽ ge ≥ geq ≥ geqslant ⩾ ne ≠ neq ≠ nleq ≰ ngeq ≱ nless ≮ ngtr ≯ lt < gt > ll ≪ gg ≫
prec ≺ preceq ⪯ succ ≻ succeq ⪰ sim ∼ simeq ≃ approx ≈ cong ≅ equiv ≡ propto ∝ asymp ≍ doteq ≐ coloneqq ≔ triangleq ≜
lesssim ≲ gtrsim ≳ in ∈ notin ∉ ni ∋ subset ⊂ subseteq ⊆ subsetneq ⊊ nsubseteq ⊈ supset ⊃ supseteq ⊇ supsetneq ⊋
sqsubseteq ⊑ sqsupseteq ⊒ mid ∣ nmid ∤ parallel ∥ perp ⟂ vdash ⊢ dashv ⊣ models ⊨ colon : therefore ∴ because ∵
to → rightarrow → gets ← leftarrow ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ mapsto ↦ longmapsto ⟼
longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ Longrightarrow ⟹ Longleftarrow ⟸ Longleftrightarrow ⟺
implies ⟹ impliedby ⟸ iff ⟺ uparrow ↑ downarrow ↓ nearrow ↗ searrow ↘ hookrightarrow ↪ rightsquigarrow ⇝ leadsto ⇝
sum ∑ prod ∏ coprod ∐ bigoplus ⨁ bigotimes ⨂ bigodot ⨀ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigsqcup ⨆ biguplus ⨄
int ∫ iint ∬ iiint ∭ oint ∮ infty ∞ partial ∂ nabla ∇ emptyset ∅ varnothing ∅ forall ∀ exists ∃ nexists ∄ top ⊤ bot ⊥
intercal ⊺ dots … ldots … dotsc … cdots ⋯ dotsb ⋯ vdots ⋮ ddots ⋱ triangle △ square □ Box □ blacksquare ■ sharp ♯ flat ♭
checkmark ✓ angle ∠ prime ′ aleph ℵ ell ℓ wp ℘ hbar ℏ Re ℜ Im ℑ imath ı jmath ȷ S § backslash \
langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ lbrace { rbrace } lbrack [ rbrack ]
vert | lvert | rvert | Vert ‖ lVert ‖ rVert ‖ | ‖ { { } } # # $ $ % % & & _ _
textbackslash \ textasciitilde ~ textasciicircum ^ textless < textgreater > textbar | textunderscore _`
