/* Counts the heap calls of the whole process, loaded modules included. Needs glibc. */
#ifndef TESTS_HEAP_WATCH_H
#define TESTS_HEAP_WATCH_H

long heap_calls(void);

#endif
