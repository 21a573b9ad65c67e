title: Culling seal pups
source: Michael Monagan, "Using Leslie matrices as application of eigenvalues and eigenvectors", section 4.
prompt: |
  A colony of grey seals is growing fast. Its females are pups (group 1), young adults (group 2) or
  mature adults (group 3), and a step is four years. A cull of pups lowers their survival rate $s_1$
  and leaves every other rate as it is.
data: [seal]
symbols: {s1: real}
constraints:
  - {of: seal_cull_share, min: 0.2}
parts:
  - name: seal_cull_det
    kind: expression
    points: 2
    prompt: Put the symbol `s1` in place of the pups' survival rate, and find $\det(L - I)$.
    mistakes:
      identity_first: This is $\det(I - L)$. For a $3 \times 3$ matrix, the two differ in sign.
      corner_left_out: Mature adults that survive stay in group 3, so $L$ has $s_3$ in its bottom right corner.
  - name: seal_cull_s1
    kind: number
    prompt: Which $s_1$ makes the colony stable?
    follows: [seal_cull_det]
    mistakes:
      percentage: This is in per cent. Give it as a share between 0 and 1.
    hint: Set the determinant to zero.
  - name: seal_cull_share
    kind: number
    prompt: What share of the pups that would have survived must be culled?
    follows: [seal_cull_s1]
    mistakes:
      one_minus: This is the share that is spared.
      difference: This is the fall in $s_1$. Divide it by the natural survival rate to get a share of the survivors.
      percentage: This is in per cent. Give it as a share between 0 and 1.
