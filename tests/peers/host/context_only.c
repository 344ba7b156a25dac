// Opens a context as `bezel render` does, and closes it: the least that a program can take.
#include "gpu/host/egl_context.h"

int main(void) {
    egl_context context = {0};
    const bool opened = egl_context_open(&context);
    egl_context_close(&context);
    return !opened;
}
