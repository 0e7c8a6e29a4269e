# How a column of symbols is told when it has none of the names in columns.yaml. Each is an expression for a whole text.

names: '(?i).*(?:symbol|ticker|instrument|product|pair|contract|security|isin|cusip|figi|permno).*|market|asset|coin|stock|ric|code|name'
values: '[A-Z]{2,}[-A-Z0-9./:_]{0,20}'

# These show that it is none.
otherNames: '(?i).*(?:exchange|venue|side|type|currency|ccy|board|cond|flag|status|session|period|direction|order|trader|account|broker|buyer|seller|source).*|ex|mic|per|oper|system|action'
otherValues: '(?i)buy|sell|bid|ask|true|false|null|none|nan?|yes|no|up|down'
