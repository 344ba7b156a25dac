// Sends a scene's texels to the buffer that is bound to GL_TEXTURE_BUFFER.
#ifndef GPU_NET_UPLOAD_H
#define GPU_NET_UPLOAD_H

#include "gpu/device.h"
#include "plan/scene/texels.h"

// All of the scene if there is no `change`. It adds to `bytes`. False if memory ran out, or an item
// outgrew its place.
bool net_upload(const scene *from, const GladGLContext *gl, const scene_change *change,
                size_t *bytes);

#endif
