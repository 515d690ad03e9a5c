/* Runs a parser from `bison --token-table` on each line of words, and prints `ok` or the index of
   the word at which it failed. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int yylex(void);
static void yyerror(const char *message);

#include "parser.c"

static char *unread;
static int position;
static jmp_buf failure;

static int yylex(void) {
    char *word = strtok(unread, " \n");
    unread = NULL;
    position++;
    if (!word) return 0;
    for (int token = 1; token <= YYMAXUTOK; token++) {
        const char *name = yytname[YYTRANSLATE(token)];
        if (name[0] == '\'' ? token == word[0] && !word[1] : !strcmp(name, word)) return token;
    }
    abort();
}

static void yyerror(const char *message) {
    (void)message;
    longjmp(failure, 1);
}

int main(void) {
    static char line[1 << 20];
    while ((unread = fgets(line, sizeof line, stdin))) {
        position = -1;
        if (setjmp(failure)) printf("%d\n", position);
        else puts(yyparse() ? "failed" : "ok");
    }
}
