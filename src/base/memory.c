#include "base/memory.h"

#include "veriflock.h"

void *vf_grow(void *array, size_t *capacity, size_t needed, size_t item_size)
{
    size_t wanted = *capacity + *capacity / 2 + 8;
    if (wanted < needed)
        wanted = needed;
    void *grown = reallocarray(array, wanted, item_size);
    if (!grown)
        return array;
    *capacity = wanted;
    return grown;
}

void vf_free(void *memory)
{
    free(memory);
}
