/* The checks that the C tests share. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "meshfront.h"

static _Thread_local mf_error error = {.struct_size = sizeof error};

#define CHECK(condition)                                                                                               \
    ((condition) ? (void)0                                                                                             \
                 : (fprintf(stderr, "%s:%d: %s (last message: %s)\n", __FILE__, __LINE__, #condition, error.message),  \
                    exit(EXIT_FAILURE)))
#define OK(call) CHECK((call) == MF_OK && error.message[0] == 0)
#define REFUSED(call, code, words) CHECK((call) == (code) && error.status == (code) && strstr(error.message, words))

#endif
