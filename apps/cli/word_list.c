#include "word_list.h"

#include <stdio.h>
#include <string.h>

void word_list_add(struct word_list *list, const char *word) {
    size_t used = strlen(list->text);
    snprintf(list->text + used, sizeof list->text - used, "%s%s", used ? ", " : "", word);
}

void word_list_add_number(struct word_list *list, int number) {
    char word[16];
    snprintf(word, sizeof word, "%d", number);
    word_list_add(list, word);
}
