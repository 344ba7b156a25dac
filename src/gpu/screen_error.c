#include "gpu/screen_error.h"

#include "bezier/net.h"

static bz_vec4 transform(const double m[16], bz_vec4 p) {
    return (bz_vec4){m[0] * p.x + m[4] * p.y + m[8] * p.z + m[12] * p.w,
                     m[1] * p.x + m[5] * p.y + m[9] * p.z + m[13] * p.w,
                     m[2] * p.x + m[6] * p.y + m[10] * p.z + m[14] * p.w,
                     m[3] * p.x + m[7] * p.y + m[11] * p.z + m[15] * p.w};
}

bz_vec4 view_clip(const bz_view *view, bz_vec3 point) {
    return transform(view->projection, transform(view->model_view, v4_weighted(point, 1)));
}

unsigned clip_outcode(bz_vec4 p) {
    return (unsigned)(p.x < -p.w) | (unsigned)(p.x > p.w) << 1 | (unsigned)(p.y < -p.w) << 2 |
           (unsigned)(p.y > p.w) << 3 | (unsigned)(p.z < -p.w) << 4 | (unsigned)(p.z > p.w) << 5;
}

unsigned view_outcode(const bz_view *view, bz_vec3 point) {
    return clip_outcode(view_clip(view, point));
}

error_sample screen_error_at(const bz_view *view, bz_patch net, const captured_vertex *corners,
                             const double weights[3]) {
    error_sample sample = {0};
    bz_vec4 drawn = {0};
    for (int i = 0; i < (net.degree_v ? 3 : 2); i++) {
        drawn = v4_add(drawn, v4_scale(captured_clip(&corners[i]), weights[i]));
        sample.uv[0] += weights[i] * corners[i].uv[0];
        sample.uv[1] += weights[i] * corners[i].uv[1];
    }
    const bz_vec4 truth = view_clip(view, net_position(net, sample.uv[0], sample.uv[1]));
    sample.outcode = clip_outcode(truth);
    sample.drawn_outcode = clip_outcode(drawn);
    if (truth.w > 0) {
        sample.offset[0] = 0.5 * view->width * (drawn.x / drawn.w - truth.x / truth.w);
        sample.offset[1] = 0.5 * view->height * (drawn.y / drawn.w - truth.y / truth.w);
    }
    return sample;
}
