/* Memory that ends at a page which must not be touched. */
#include <sys/mman.h>
#include <unistd.h>

#include "check.h"

/* A copy of the first `size` bytes of a struct, with that as its size, in one of two places. */
static inline void *fenced(int place, const void *whole, size_t size) {
    static char *pages[2];
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (pages[place] == NULL) {
        pages[place] = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        CHECK(pages[place] != MAP_FAILED && !mprotect(pages[place] + page, page, PROT_NONE));
    }
    uint64_t *copy = memcpy(pages[place] + page - size, whole, size);
    *copy = size;
    return copy;
}
