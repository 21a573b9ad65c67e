# Kept from marking. Edit its share or its hint; delete this file to take it back.
format: 1
part: c
share: 1.0
synonym_of: up
answer: '"hausse"'
