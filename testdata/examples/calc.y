/* A small calculator. */
%token NUMBER NAME LET "let"
%%
statement : LET NAME '=' sum ';' { assign($2, $4); }
          | sum ';'              { print($1); }
          ;
sum  : term | sum '+' term { $$ = $1 + $3; } ;
term : NUMBER | NAME | '(' sum ')' { $$ = $2; } ;
