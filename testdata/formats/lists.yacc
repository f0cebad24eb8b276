/* Lists of bits and lists. */
%{
static const char *closer = "%}";
%}
%union { int depth; }
%token <depth> ZERO "0" ONE "1"
%type <depth> list items item
%%
list  : '[' ']'       { $$ = 1; }
      | '[' items ']' { $$ = $2 + 1; /* } */ }
items : item
      | items[rest] ',' item { $$ = $rest > $3 ? $rest : $3; } ;
item  : ZERO | "1" | list ;
%%
int main(void) { return yyparse(); }
