// At barycentric weights λ in a triangle with parameter sides dᵢⱼ, the flat triangle and the
// surface differ by exactly
//     e = ½ Σ λᵢλⱼ · (an average of S″(dᵢⱼ, dᵢⱼ) over the triangle),    summed over i < j.
// S″(d, d) = Suu·du² + 2·Suv·du·dv + Svv·dv² is a Bézier net of its own, and lies in that net's
// hull. docs/tessellation.md has the whole argument.
#include "bezier/bound/bound.h"

#include "base/vector.h"
#include "bezier/net.h"

#define INLINED static inline __attribute__((always_inline))

// Left rolled, a loop over the bends becomes vector instructions; unrolled, it stays scalar.
#define ROLLED _Pragma("GCC unroll 1")

static double norm_squared(deviation_norm norm, bz_vec4 e) {
    const double z = fabs(e.z);
    const double x = fabs(e.x) + norm.spread_x * z;
    const double y = fabs(e.y) + norm.spread_y * z;
    return x * x + y * y + norm.depth * norm.depth * z * z;
}

// The derivative, raised back to the net's own degree so that all derivatives share their indices.
INLINED void differentiate(bz_patch net, bool along_u, bz_vec4 *restrict out) {
    const int degree = along_u ? net.degree_u : net.degree_v;
    const int lines = along_u ? net.degree_v : net.degree_u;
    const int stride = along_u ? net.degree_v + 1 : 1;
    const int line_stride = along_u ? 1 : net.degree_v + 1;
    for (int line = 0; line <= lines; line++) {
        const bz_vec4 *p = net.points + line * line_stride;
        bz_vec4 *q = out + line * line_stride;
        bz_vec4 before = {0};
        for (int i = 0; i < degree; i++) {
            const bz_vec4 after = v4_sub(p[(i + 1) * stride], p[i * stride]);
            q[i * stride] = v4_add(v4_scale(before, i), v4_scale(after, degree - i));
            before = after;
        }
        q[degree * stride] = v4_scale(before, degree);
    }
}

// For S = X / W and the bilinear patch L through its corners, the net of (X − L·W, W), one degree
// higher each way. S − L is small, so the quotient rule's extra terms are too.
static bz_patch subtract_bilinear(bz_patch net, bz_vec4 *out, bz_vec3 *twist) {
    const int n = net.degree_u;
    const int m = net.degree_v;
    const bz_vec3 corners[2][2] = {
        {v4_project(net.points[0]), v4_project(net.points[m])},
        {v4_project(net.points[n * (m + 1)]), v4_project(net.points[net_size(net) - 1])}};
    *twist = v3_sub(v3_sub(corners[1][1], corners[1][0]), v3_sub(corners[0][1], corners[0][0]));
    for (int k = 0; k < (n + 2) * (m + 2); k++) {
        out[k] = (bz_vec4){0};
    }
    const double per_cell = 1.0 / ((n + 1) * (m + 1));
    for (int i = 0; i <= n; i++) {
        for (int j = 0; j <= m; j++) {
            const bz_vec4 p = net.points[i * (m + 1) + j];
            for (int corner = 0; corner < 4; corner++) {
                const int a = corner >> 1;
                const int b = corner & 1;
                const double share = (a ? i + 1 : n + 1 - i) * (b ? j + 1 : m + 1 - j) * per_cell;
                const bz_vec3 rest = v3_add_scaled(v4_xyz(p), corners[a][b], -p.w);
                bz_vec4 *target = &out[(i + a) * (m + 2) + j + b];
                *target = v4_add(*target, v4_scale((bz_vec4){rest.x, rest.y, rest.z, p.w}, share));
            }
        }
    }
    return (bz_patch){n + 1, m + 1, out};
}

typedef struct derivatives {
    bz_vec4 *u, *v, *uu, *uv, *vv;
    double slack_uu, slack_uv, slack_vv; // bounds on terms that the nets leave out
} derivatives;

INLINED void differentiate_twice(bz_patch net, const derivatives *d) {
    differentiate(net, true, d->u);
    differentiate(net, false, d->v);
    differentiate((bz_patch){net.degree_u, net.degree_v, d->u}, true, d->uu);
    differentiate((bz_patch){net.degree_u, net.degree_v, d->u}, false, d->uv);
    differentiate((bz_patch){net.degree_u, net.degree_v, d->v}, false, d->vv);
}

// With T = R / W, T″ = (R″ − 2·T′·W′ − T·W″) / W. The first term has a net, and the rest are slack.
static void apply_quotient_rule(bz_patch net, bz_vec3 twist, deviation_norm norm, derivatives *d) {
    double size = 0;
    double slope[2] = {0};
    double weight[5] = {0};
    for (int k = 0; k < net_size(net); k++) {
        const double inverse = 1 / net.points[k].w;
        const bz_vec4 *all[] = {d->u + k, d->v + k, d->uu + k, d->uv + k, d->vv + k};
        for (int which = 0; which < 5; which++) {
            weight[which] = greater(weight[which], fabs(all[which]->w) * inverse);
        }
        size = greater(size, norm_squared(norm, v4_scale(net.points[k], inverse)));
        slope[0] = greater(slope[0], norm_squared(norm, v4_scale(d->u[k], inverse)));
        slope[1] = greater(slope[1], norm_squared(norm, v4_scale(d->v[k], inverse)));
        d->uu[k] = v4_scale(d->uu[k], inverse);
        d->uv[k] = v4_add(v4_scale(d->uv[k], inverse), v4_weighted(twist, 1));
        d->vv[k] = v4_scale(d->vv[k], inverse);
    }
    size = sqrt(size);
    const double slope_u = sqrt(slope[0]) + size * weight[0];
    const double slope_v = sqrt(slope[1]) + size * weight[1];
    d->slack_uu = 2 * slope_u * weight[0] + size * weight[2];
    d->slack_uv = slope_u * weight[1] + slope_v * weight[0] + size * weight[3];
    d->slack_vv = 2 * slope_v * weight[1] + size * weight[4];
}

// Roughly the greatest Suu, Suv and Svv in the norm. Only the choice of steps rests on them.
static bz_vec3 largest(const derivatives *d, int count, deviation_norm norm) {
    const double depth =
        norm.spread_x * norm.spread_x + norm.spread_y * norm.spread_y + norm.depth * norm.depth;
    double most[3] = {0};
    for (int k = 0; k < count; k++) {
        const bz_vec4 *const terms[] = {d->uu + k, d->uv + k, d->vv + k};
        for (int i = 0; i < 3; i++) {
            const bz_vec4 *e = terms[i];
            most[i] = greater(most[i], e->x * e->x + e->y * e->y + depth * e->z * e->z);
        }
    }
    return (bz_vec3){sqrt(most[0]) + d->slack_uu, sqrt(most[1]) + d->slack_uv,
                     sqrt(most[2]) + d->slack_vv};
}

// Each bend is ‖a·S″(U,U) + b·S″(U,V) + c·S″(V,V)‖, with these a, b and c.
static const bends mixtures[3] = {
    {{1, 0, 1, 1, 1, 1, 0, 0}}, {{0, 0, 2, -2, 1, -1, 1, -1}}, {{0, 1, 1, 1, 0, 0, 1, 1}}};

static void keep_greater(bends *restrict most, const bends *restrict other) {
    ROLLED for (int i = 0; i < BENDS; i++) {
        most->of[i] = most->of[i] > other->of[i] ? most->of[i] : other->of[i];
    }
}

// Raises both to the squared bends at one control point. The steps scale the three terms to about
// 1, so single precision serves.
static void keep_bends(deviation_norm norm, const bz_vec4 terms[3], bends *restrict row,
                       bends *restrict column) {
    ROLLED for (int i = 0; i < BENDS; i++) {
        const float a = mixtures[0].of[i];
        const float b = mixtures[1].of[i];
        const float c = mixtures[2].of[i];
        const float x = a * (float)terms[0].x + b * (float)terms[1].x + c * (float)terms[2].x;
        const float y = a * (float)terms[0].y + b * (float)terms[1].y + c * (float)terms[2].y;
        const float z = a * (float)terms[0].z + b * (float)terms[1].z + c * (float)terms[2].z;
        const float across = fabsf(x) + (float)norm.spread_x * fabsf(z);
        const float up = fabsf(y) + (float)norm.spread_y * fabsf(z);
        const float square = across * across + up * up + (float)(norm.depth * norm.depth) * z * z;
        row->of[i] = row->of[i] > square ? row->of[i] : square;
        column->of[i] = column->of[i] > square ? column->of[i] : square;
    }
}

static grid_bound bound_from(const float steps[2], const bends *most) {
    grid_bound bound = {{steps[0], steps[1]}, {most->of[0], most->of[1]}, .diagonal = 0};
    double diagonal = greater(most->of[2], most->of[3]);
    for (int i = 0; i < 2; i++) {
        bound.between[i] = (float)greater(most->of[4 + 2 * i], most->of[5 + 2 * i]);
        diagonal = greater(diagonal, bound.between[i]); // so that smaller cells are never worse
    }
    bound.diagonal = (float)diagonal;
    return bound;
}

static grid_bound summarise(const derivatives *d, deviation_norm norm, bound_workspace *workspace) {
    const int *degrees = workspace->degrees;
    const int count = (degrees[0] + 1) * (degrees[1] + 1);
    const bz_vec3 size = largest(d, count, norm);
    // A direction with no bend of its own still shares the twist.
    const double least = 0.05 * size.y + 1e-9 * (size.x + size.z) + 1e-30;
    const float steps[] = {(float)sqrt(size.x + least), (float)sqrt(size.z + least)};
    const double h = 1.0 / steps[0];
    const double k = 1.0 / steps[1];
    for (int axis = 0; axis < 2; axis++) {
        for (int index = 0; index <= degrees[axis]; index++) {
            ROLLED for (int i = 0; i < BENDS; i++) {
                workspace->lines[axis][index].of[i] = 0;
            }
        }
    }
    for (int i = 0, at = 0; i <= degrees[0]; i++) {
        for (int j = 0; j <= degrees[1]; j++, at++) {
            keep_bends(norm,
                       (const bz_vec4[]){v4_scale(d->uu[at], h * h), v4_scale(d->uv[at], h * k),
                                         v4_scale(d->vv[at], k * k)},
                       &workspace->lines[0][i], &workspace->lines[1][j]);
        }
    }
    bends slack;
    ROLLED for (int i = 0; i < BENDS; i++) {
        slack.of[i] = mixtures[0].of[i] * (float)(d->slack_uu * h * h) +
                      fabsf(mixtures[1].of[i]) * (float)(d->slack_uv * h * k) +
                      mixtures[2].of[i] * (float)(d->slack_vv * k * k);
    }
    bends most = {{0}};
    for (int axis = 0; axis < 2; axis++) {
        for (int index = 0; index <= degrees[axis]; index++) {
            bends *line = &workspace->lines[axis][index];
            ROLLED for (int i = 0; i < BENDS; i++) {
                line->of[i] = sqrtf(line->of[i]) + slack.of[i];
            }
            keep_greater(&most, line);
        }
    }
    return bound_from(steps, &most);
}

INLINED grid_bound measure(bz_patch net, bool rational, deviation_norm norm,
                           bound_workspace *workspace) {
    bz_vec3 twist = {0};
    if (rational) {
        net = subtract_bilinear(net, workspace->nets[5], &twist);
    }
    derivatives d = {.u = workspace->nets[0],
                     .v = workspace->nets[1],
                     .uu = workspace->nets[2],
                     .uv = workspace->nets[3],
                     .vv = workspace->nets[4]};
    // Most nets are bicubic, and constant degrees let the compiler unroll the loops.
    if (net.degree_u == 3 && net.degree_v == 3) {
        differentiate_twice((bz_patch){3, 3, net.points}, &d);
    } else {
        differentiate_twice(net, &d);
    }
    if (rational) {
        apply_quotient_rule(net, twist, norm, &d);
    }
    const weight_range weights = rational ? net_weights(net) : (weight_range){1, 1};
    workspace->weight_ratio = (float)(weights.heaviest / weights.lightest);
    workspace->degrees[0] = net.degree_u;
    workspace->degrees[1] = net.degree_v;
    return summarise(&d, norm, workspace);
}

#ifdef __x86_64__
// A point, or all the bends, fill one register. With no fused operations the bits are the same.
__attribute__((target("avx2"), flatten)) static grid_bound
measure_wide(bz_patch net, bool rational, deviation_norm norm, bound_workspace *workspace) {
    return measure(net, rational, norm, workspace);
}
#endif

grid_bound bound_measure(bz_patch net, bool rational, deviation_norm norm,
                         bound_workspace *workspace) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        return measure_wide(net, rational, norm, workspace);
    }
#endif
    return measure(net, rational, norm, workspace);
}

// A norm is convex, so across the strip each bend is under the polynomial whose Bézier coefficients
// are the lines' greatest. Weights give a line more say by at most their ratio. De Casteljau's
// algorithm then cuts the polynomial down to the strip.
grid_bound bound_near_side(const grid_bound *whole, const bound_workspace *workspace, int side,
                           double width) {
    const int degree = workspace->degrees[side % 2];
    bends most = workspace->lines[side % 2][side < 2 ? 0 : degree];
    const float ratio = workspace->weight_ratio;
    const float inverse = 1 / ratio;
    bends lines[BZ_MAX_DEGREE + 2];
    for (int i = 0; i <= degree; i++) {
        const bends *line = &workspace->lines[side % 2][side < 2 ? i : degree - i];
        ROLLED for (int k = 0; k < BENDS; k++) {
            const float rise = line->of[k] - most.of[k];
            const float more = rise * ratio;
            const float less = rise * inverse;
            lines[i].of[k] = most.of[k] + (more > less ? more : less);
        }
    }
    for (int left = degree; left > 0; left--) {
        for (int i = 0; i < left; i++) {
            ROLLED for (int k = 0; k < BENDS; k++) {
                lines[i].of[k] += (float)width * (lines[i + 1].of[k] - lines[i].of[k]);
            }
        }
        keep_greater(&most, &lines[0]);
    }
    return bound_from(whole->steps, &most);
}
