#include "gpu/shader_source.h"

#include "base/embedded.h"
#include "base/system.h"
#include "bezier/casteljau.h"
#include "plan/modes.h"

#include <bezel/bernstein.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const embedded_file embedded_shaders[];

typedef const char *const recipe[STAGE_COUNT];

// Each stage is a list of files. METHOD stands for those of the evaluation method.
#define EVALUATOR "tile.glsl net.glsl METHOD point.glsl "
#define TILE_VERTEX "tile.glsl color.glsl tile.vert"
#define TILE_CONTROL "tile.glsl tile.tesc"
#define PLACING "camera.glsl position.glsl "
#define SURFACE_PARTS                                                                              \
    EVALUATOR PLACING "clip.glsl parameter.glsl listed.glsl edge.glsl surface.glsl "
#define CURVE_EVALUATION EVALUATOR PLACING "parameter.glsl stroke.glsl curve.tese"
#define STROKE_GEOMETRY "position.glsl stroke.glsl stroke.geom"
#define SURFACE_FRAGMENT "camera.glsl surface.glsl color.glsl light.glsl surface.frag"

static const char *stage_files(const program_key *key, stage which) {
    static recipe surfaces = {TILE_VERTEX, TILE_CONTROL, SURFACE_PARTS "surface.tese",
                              "position.glsl clip.glsl surface.glsl wire.geom", SURFACE_FRAGMENT};
    static recipe custom = {TILE_VERTEX, TILE_CONTROL,
                            SURFACE_PARTS "custom_inputs.glsl custom.glsl surface.tese"};
    static recipe curves = {TILE_VERTEX, TILE_CONTROL, CURVE_EVALUATION, STROKE_GEOMETRY,
                            "stroke.frag"};
    static recipe measured = {PLACING "clip.glsl surface.glsl measured.vert", NULL, NULL, NULL,
                              SURFACE_FRAGMENT};
    static recipe strokes = {PLACING "stroke.glsl stroke.vert", NULL, NULL, STROKE_GEOMETRY,
                             "stroke.frag"};
    static recipe probe = {"probe.vert", NULL, "probe.tese", NULL, "empty.frag"};
    static recipe resolve = {"resolve.vert", NULL, NULL, NULL, "resolve.frag"};
    const bool is_curve = key->shape.degree_v == 0;
    switch (key->pipeline) {
    case PIPELINE_MEASURED:
        return measured[which];
    case PIPELINE_STROKES:
        return strokes[which];
    case PIPELINE_PROBE:
        return probe[which];
    case PIPELINE_RESOLVE:
        return resolve[which];
    case PIPELINE_CAPTURE:
        return which > STAGE_EVALUATION ? probe[which] : (is_curve ? curves : surfaces)[which];
    default:
        break;
    }
    if (is_curve) {
        return curves[which];
    }
    if (key->fragment) {
        return custom[which];
    }
    if (which == STAGE_FRAGMENT && key->depth_only) {
        return "empty.frag";
    }
    if (which == STAGE_FRAGMENT && key->shade == BZ_SHADE_ZEBRA) {
        return EVALUATOR SURFACE_FRAGMENT;
    }
    if (which == STAGE_FRAGMENT && (key->shade == BZ_SHADE_GAUSS || key->shade == BZ_SHADE_MEAN)) {
        return "tile.glsl net.glsl curvature.glsl " SURFACE_FRAGMENT;
    }
    return which == STAGE_GEOMETRY && !key->wire ? NULL : surfaces[which];
}

bool shader_has_stage(const program_key *key, stage which) {
    return stage_files(key, which) != NULL;
}

bool program_key_equal(const program_key *a, const program_key *b) {
    return a->pipeline == b->pipeline && a->shape.degree_u == b->shape.degree_u &&
           a->shape.degree_v == b->shape.degree_v && a->shape.rational == b->shape.rational &&
           a->shape.normal_nets == b->shape.normal_nets && a->shape.listed == b->shape.listed &&
           a->method == b->method && a->spacing == b->spacing && a->shade == b->shade &&
           a->wire == b->wire && a->one_color == b->one_color && a->styled == b->styled &&
           a->depth_only == b->depth_only && a->clip_planes == b->clip_planes &&
           a->fragment == b->fragment;
}

// The values are whole numbers, so the locale has no decimal point to change.
static void write_constants(FILE *out, const char *name, char axis, const double *values,
                            int count) {
    fprintf(out, "const float %s_%c[] = float[](", name, axis);
    for (int i = 0; i < count; i++) {
        fprintf(out, "%s%.0f.0", i ? ", " : "", values[i]);
    }
    fputs(");\n", out);
}

static void write_degree(FILE *out, char axis, int degree, bool with_matrix) {
    double values[(BZ_MAX_DEGREE + 1) * (BZ_MAX_DEGREE + 1)] = {0};
    fprintf(out, "#define DEGREE_%c %d\n", axis, degree);
    binomial_row(degree ? degree - 1 : 0, values);
    write_constants(out, "BINOMIALS", axis, values, degree + 1);
    if (with_matrix) {
        bz_bernstein_matrix(degree, values);
        write_constants(out, "MATRIX", axis, values, (degree + 1) * (degree + 1));
    }
}

static void write_preamble(FILE *out, const program_key *key) {
    static const char *const spacings[] = {"equal", "fractional_even", "fractional_odd"};
    fprintf(out,
            "#version 410 core\n#define SPACING %s_spacing\n#define %s\n"
            "#define RATIONAL %d\n#define NORMAL_NETS %d\n#define LISTED %d\n%s%s",
            spacings[key->spacing], shade_mode_at((int)key->shade)->macro, key->shape.rational,
            key->shape.normal_nets, key->shape.listed, key->wire ? "#define WIRE\n" : "",
            key->pipeline == PIPELINE_CAPTURE ? "#define CAPTURE\n" : "");
    fprintf(out, "#define CLIP_PLANES %d\n%s%s%s", key->clip_planes,
            key->styled ? "#define STYLED\n" : "", key->depth_only ? "#define DEPTH_ONLY\n" : "",
            key->fragment ? "#define CUSTOM\n#define BZ_VARYING out\n" : "");
    if (key->one_color) {
        fprintf(out, "#define ONE_COLOR (vec3(%d, %d, %d) / 255.0)\n", COLOR_SURFACE.r,
                COLOR_SURFACE.g, COLOR_SURFACE.b);
    }
    write_degree(out, 'U', key->shape.degree_u, key->method == BZ_METHOD_MATRIX);
    write_degree(out, 'V', key->shape.degree_v, key->method == BZ_METHOD_MATRIX);
}

// GLSL has line continuation only from 4.20, so it is done here.
static void write_spliced(FILE *out, const char *text) {
    while (*text) {
        const size_t plain = strcspn(text, "\\");
        fwrite(text, 1, plain, out);
        text += plain;
        text += *text ? 1 + strspn(text + 1, "\r\n") : 0;
    }
}

static void write_files(FILE *out, const char *names, bz_method method) {
    static const char *const methods[] = {[BZ_METHOD_BERNSTEIN] = "bernstein.glsl basis_sum.glsl",
                                          [BZ_METHOD_MATRIX] = "matrix.glsl basis_sum.glsl",
                                          [BZ_METHOD_CASTELJAU] = "casteljau.glsl"};
    while (names && *names) {
        const size_t length = strcspn(names, " ");
        if (strncmp(names, "METHOD", length) == 0) {
            write_files(out, methods[method], method);
        }
        for (const embedded_file *file = embedded_shaders; file->name; file++) {
            if (strncmp(file->name, names, length) == 0) {
                write_spliced(out, file->bytes);
            }
        }
        names += length + (names[length] == ' ');
    }
}

char *shader_source(const program_key *key, stage which) {
    memory_stream stream;
    FILE *out = memory_stream_open(&stream);
    if (!out) {
        return NULL;
    }
    write_preamble(out, key);
    fputs(which == STAGE_EVALUATION ? "#define EVALUATION_STAGE\n" : "", out);
    write_files(out, stage_files(key, which), key->method);
    return memory_stream_close(&stream);
}

// Past a comment, or else past one character. A backslash takes the end of its line with it.
static const char *step_over(const char *at) {
    if (strncmp(at, "/*", 2) == 0) {
        const char *end = strstr(at + 2, "*/");
        return end ? end + 2 : at + strlen(at);
    }
    if (strncmp(at, "//", 2) == 0) {
        return at + strcspn(at, "\n");
    }
    const size_t returns = *at == '\\' ? strspn(at + 1, "\r") : 0;
    return *at == '\\' && at[1 + returns] == '\n' ? at + 2 + returns : at + 1;
}

// #version and #extension must come before any declaration. This finds the end of the directives
// that a text opens with, outside any #if.
static const char *end_of_directives(const char *text, bool *has_version) {
    const char *end = text;
    int depth = 0;
    for (const char *at = text; *at;) {
        if (*at == '#') {
            const char *word = at + 1 + strspn(at + 1, " \t");
            *has_version |= strncmp(word, "version", 7) == 0;
            depth += (strncmp(word, "if", 2) == 0) - (strncmp(word, "endif", 5) == 0);
            if (strncmp(word, "line", 4) == 0) {
                break; // the caller's numbering must come after ours
            }
            while (*at && *at != '\n') {
                at = step_over(at);
            }
            end = depth == 0 ? at + (*at == '\n') : end;
        } else if (strchr(" \t\r\n/", *at)) {
            at = step_over(at);
        } else {
            break;
        }
    }
    return end;
}

char *shader_source_custom(const char *source) {
    memory_stream stream;
    FILE *out = memory_stream_open(&stream);
    if (!out) {
        return NULL;
    }
    source += strncmp(source, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; // an editor's byte order mark
    bool has_version = false;
    const char *body = end_of_directives(source, &has_version);
    fputs(has_version ? "" : "#version 410 core\n#line 1\n", out);
    size_t line = 1;
    for (const char *at = source; at < body; at++) {
        line += fputc(*at, out) == '\n';
    }
    fputs("\n#define BZ_VARYING in\n", out);
    write_files(out, "custom_inputs.glsl", BZ_METHOD_AUTO);
    fprintf(out, "#line %zu\n%s\n", line, body);
    return memory_stream_close(&stream);
}
