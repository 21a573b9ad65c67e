# Kept from marking. Edit its share or its hint; delete this file to take it back.
format: 1
part: a
share: 0.5
hint: There is no solve.
code: 02a5916dd06dda99
right: '1.5'
data: 0d7c3943b0
