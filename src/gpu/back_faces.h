// Whether a frame may leave the backs of triangles to the rasteriser's culling. Like the
// search for hidden triangles, it is for software devices, where pixels are most of a frame.
#ifndef GPU_BACK_FACES_H
#define GPU_BACK_FACES_H

#include "gpu/frame.h"

typedef enum solidity {
    SOLIDITY_UNKNOWN,
    SOLIDITY_ALL, // every patch bounds a solid, and faces out of it
    SOLIDITY_NOT_ALL,
} solidity;

// `known` is worked out when it is first needed, and holds until the model changes.
bool back_faces_are_hidden(solidity *known, const scene *of, const frame *now);

#endif
