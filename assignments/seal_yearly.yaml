title: Grey seals, year by year
source: Monagan, appendix, with data for Sable Island from Manske, Schwarz and Stobo.
prompt: |
  A field table for grey seals has seven columns of unequal width: ages 0–4, then 4–5, 5–6, 6–7, 7–8
  and 8–9, then 9 and over. Its first survival rate is for all **four** years of the first column.
  Every other rate is for one year. A Leslie matrix needs one step length, so we must either split the
  first column or merge the others.
given:
  seal_table_f:
    about: daughters per female in a year
    value: [0, 0.142, 0.347, 0.436, 0.468, 0.491, 0.500]
  seal_table_s:
    about: share that survives the first four years, and then each year
    value: [0.614, 0.948, 0.948, 0.948, 0.948, 0.948, 0.948]
parts:
  - name: seal_pup_survival
    kind: number
    prompt: If pups survive each of their first four years with the same probability, what is it?
    between: [0, 1]
    mistakes:
      quarter_of_the_deaths: Survival multiplies from year to year. Take a fourth root, rather than a quarter of the deaths.
  - name: seal_yearly_L
    kind: matrix
    rules: {some_values: false}
    points: 2
    prompt: Build the Leslie matrix for ten one-year groups, of which the last is "9 and over".
    follows: [seal_pup_survival]
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
      last_survival_left_out: The last survival rate is missing. Survivors of the oldest group stay in it, so $s_n$ goes in the bottom right corner.
      table_as_printed: This is the table as printed. Split its first column into four groups.
  - name: seal_yearly_lambda
    kind: number
    between: [0, null]
    eigenvalue_of: seal_yearly_L
    prompt: Compute its $\lambda^+$.
    follows: [seal_yearly_L]
    mistakes:
      first_eigenvalue: This comes from another eigenvalue. `eig` does not sort them; look for the real, positive one.
  - name: seal_merged_s2
    kind: number
    prompt: Now merge the ages 4, 5, 6 and 7 into one group of four years. What share of those who enter it survive it?
    between: [0, 1]
    mistakes:
      single_year: This is the rate for one year. She must survive four in a row.
      five_years: &five This covers five years. The group has the ages 4, 5, 6 and 7.
    credit: {five_years: 0.25}
  - name: seal_merged_f2
    kind: number
    points: 2
    between: [0, null]
    prompt: |
      How many daughters can a seal that has just turned 4 expect to have before she turns 8? In each
      year of age she breeds first, and then may die.
    mistakes:
      plain_sum: This assumes that she lives through all four years. Weight each year's daughters by her chance of reaching it.
      deaths_first: Each term has one survival rate too many. She is sure to have the daughters of her first year.
      five_years_of_daughters: *five
    credit: {deaths_first: 0.25, five_years_of_daughters: 0.25}
