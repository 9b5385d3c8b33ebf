/* What the process holds, as Linux shows it. */
#include <dirent.h>
#include <time.h>

#include "check.h"

static inline int entries_of(const char *folder) {
    DIR *listing = opendir(folder);
    CHECK(listing != NULL);
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(listing)) != NULL;) {
        count += entry->d_name[0] != '.';
    }
    closedir(listing);
    return count;
}

/* A thread that has been joined can stay in the list for a moment. */
static inline int is_single_threaded(void) {
    for (int attempt = 0; attempt < 2000 && entries_of("/proc/self/task") > 1; ++attempt) {
        nanosleep(&(struct timespec){0, 1000000}, NULL);
    }
    return entries_of("/proc/self/task") == 1;
}
