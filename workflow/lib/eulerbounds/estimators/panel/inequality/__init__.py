"""Our bounds on θ/ρ, from the Euler inequality. docs/inequality.md has the proof."""
