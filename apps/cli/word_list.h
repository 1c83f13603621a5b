/* A comma-separated list for a message. Starts zeroed; what does not fit is cut off. */
#ifndef CLI_WORD_LIST_H
#define CLI_WORD_LIST_H

struct word_list {
    char text[2048];
};

void word_list_add(struct word_list *list, const char *word);
void word_list_add_number(struct word_list *list, int number);

#endif
