# Kept from marking. Edit its share or its hint; delete this file to take it back.
format: 1
part: a
share: 0.25
hint: That is its square.
shown: '2.25'
answer: '2.25'
right: '1.5'
data: 0d7c3943b0
