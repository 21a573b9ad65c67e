title: Birth control for seals
source: Monagan, section 4 and slides.
prompt: |
  A growing colony of grey seals can be held steady without killing any. A dart makes a female
  infertile and does her no other harm. If the same share of every group is treated, every fertility
  rate is multiplied by one factor $a$, and the survival rates stay as they are.
data: [seal]
constraints:
  - {of: seal_fertility_factor, max: 0.8}
parts:
  - name: seal_fertility_factor
    kind: number
    points: 2
    prompt: Which factor $a$ makes the colony stable?
    between: [0, 1]
    routes: [from_the_cull]
    mistakes:
      whole_matrix_scaled: This factor would do for the whole matrix. The darts change the first row only.
      one_minus: This is $1 - a$, the share that is treated.
      corner_left_out: Mature adults that survive stay in group 3, so $L$ has $s_3$ in its bottom right corner.
    credit: {corner_left_out: 0.25}
  - name: seal_infertile_share
    kind: number
    prompt: What share of the females must be made infertile? Give it as a number from 0 to 1.
    follows: [seal_fertility_factor]
    between: [0, 1]
    mistakes:
      one_minus: This is the share that stays fertile.
      percentage: This is in per cent. Give it as a share between 0 and 1.
illustrations: [effect_of_darts]
