// What frames cost the host, on the path that a GPU takes. `host-cost TEAPOT.bpt COPIES`
//
// The loader gives the device another name, counts the bytes that are uploaded, and drops the
// draws. Only the public interface is used, so that this builds against a release too. It prints
// one line of figures, which tests/peers/host.c reads.
#include <bezel/bezel.h>
#include <bezel/gl.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    WIDTH = 1280,
    HEIGHT = 720,
    FRAMES = 20,
    MOVING_PATCHES = 32768,
    UPDATES = 4
};

#define SPACING 8.0 // between teapots
#define DEGREE 0.017453292519943295

static bz_error error;
static bool dropping;
static double uploaded;
static PFNGLGETSTRINGPROC real_get_string;
static PFNGLDRAWARRAYSPROC real_draw_arrays;
static PFNGLBUFFERDATAPROC real_buffer_data;
static PFNGLBUFFERSUBDATAPROC real_buffer_sub_data;

static void require(bool ok, const char *doing) {
    if (!ok) {
        fprintf(stderr, "host-cost: cannot %s. %s\n", doing, error.message);
        exit(1);
    }
}

static const GLubyte *get_string(GLenum name) {
    return name == GL_RENDERER ? (const GLubyte *)"a device that drops its draws"
                               : real_get_string(name);
}

static void draw_arrays(GLenum mode, GLint first, GLsizei count) {
    if (!dropping) {
        real_draw_arrays(mode, first, count);
    }
}

static void buffer_data(GLenum target, GLsizeiptr size, const void *data, GLenum usage) {
    uploaded += data ? (double)size : 0;
    real_buffer_data(target, size, data, usage);
}

static void buffer_sub_data(GLenum target, GLintptr offset, GLsizeiptr size, const void *data) {
    uploaded += (double)size;
    real_buffer_sub_data(target, offset, size, data);
}

static bz_gl_function loader(const char *name) {
    return strcmp(name, "glGetString") == 0       ? (bz_gl_function)get_string
           : strcmp(name, "glDrawArrays") == 0    ? (bz_gl_function)draw_arrays
           : strcmp(name, "glBufferData") == 0    ? (bz_gl_function)buffer_data
           : strcmp(name, "glBufferSubData") == 0 ? (bz_gl_function)buffer_sub_data
                                                  : eglGetProcAddress(name);
}

static void open_context(void) {
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                    EGL_OPENGL_BIT,   EGL_DEPTH_SIZE,  24,
                                    EGL_NONE};
    static const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 1,
                                     EGL_NONE};
    static const EGLint size[] = {EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig config = NULL;
    EGLint count = 0;
    require(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) &&
                eglChooseConfig(display, wanted, &config, 1, &count) && count,
            "open EGL");
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    require(
        eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, version)),
        "make a context");
    real_get_string = (PFNGLGETSTRINGPROC)eglGetProcAddress("glGetString");
    real_draw_arrays = (PFNGLDRAWARRAYSPROC)eglGetProcAddress("glDrawArrays");
    real_buffer_data = (PFNGLBUFFERDATAPROC)eglGetProcAddress("glBufferData");
    real_buffer_sub_data = (PFNGLBUFFERSUBDATAPROC)eglGetProcAddress("glBufferSubData");
}

// Of all threads together, so that neither more cores nor other programs change it.
static double processor_ms(void) {
    return 1e3 * (double)clock() / CLOCKS_PER_SEC;
}

static double clock_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

// One patch of a square field about the origin, in which each teapot has its own turn and size.
static bz_patch placed(const bz_model *teapot, size_t index, size_t columns, double lift,
                       bz_vec4 points[16]) {
    const size_t copy = index / bz_model_patch_count(teapot);
    const size_t row = copy / columns;
    const bz_patch patch = bz_model_patch(teapot, index % bz_model_patch_count(teapot));
    require(patch.degree_u == 3 && patch.degree_v == 3, "use a patch that is not bicubic");
    const double scale = 1 - 0.2 * fmod(0.236068 * (double)copy, 1);
    const double c = scale * cos(137.50776 * DEGREE * (double)copy);
    const double s = scale * sin(137.50776 * DEGREE * (double)copy);
    const double x = SPACING * ((double)(copy % columns) - 0.5 * (double)(columns - 1));
    const double y = SPACING * ((double)row - 0.5 * (double)(columns - 1));
    for (int i = 0; i < 16; i++) {
        const bz_vec4 p = patch.points[i];
        points[i] = (bz_vec4){x + c * p.x - s * p.y, y + s * p.x + c * p.y, scale * p.z + lift, 1};
    }
    return (bz_patch){3, 3, points};
}

// From 50° above the field, with all of it in view at any turn.
static bz_view orbit(size_t columns, double degrees) {
    const double distance = 2.2 * SPACING * (double)columns;
    const double near = 0.3 * distance;
    const double far = 2 * distance;
    const double focal = 1 / tan(20 * DEGREE);
    const double c = cos(degrees * DEGREE);
    const double s = sin(degrees * DEGREE);
    const double up = sin(50 * DEGREE);
    const double out = cos(50 * DEGREE);
    return (bz_view){
        {c, -s * up, s * out, 0, s, c * up, -c * out, 0, 0, out, up, 0, 0, 0, -distance, 1},
        {[0] = focal * HEIGHT / WIDTH,
         [5] = focal,
         [10] = (near + far) / (near - far),
         [11] = -1,
         [14] = 2 * near * far / (near - far)},
        WIDTH,
        HEIGHT};
}

static bz_draw_stats draw(bz_renderer *renderer, size_t columns, double degrees) {
    const bz_view view = orbit(columns, degrees);
    bz_draw_stats stats;
    require(bz_renderer_draw(renderer, &view, NULL, &stats, &error), "draw");
    return stats;
}

// The mean time to take in the first teapots, after each of several moves.
static double time_updates(bz_renderer *renderer, bz_model *field, const bz_model *teapot,
                           size_t columns) {
    static size_t moved[MOVING_PATCHES];
    double total = 0;
    for (int round = 1; round <= UPDATES; round++) {
        for (size_t i = 0; i < MOVING_PATCHES; i++) {
            bz_vec4 points[16];
            moved[i] = i;
            require(bz_model_set_patch(field, i, placed(teapot, i, columns, 0.1 * round, points),
                                       NULL, &error),
                    "move a patch");
        }
        const double began = clock_ms();
        require(bz_renderer_update(renderer, moved, MOVING_PATCHES, NULL, 0, &error), "update");
        total += clock_ms() - began;
    }
    return total / UPDATES;
}

int main(int argc, char **argv) {
    require(argc == 3, "run without a teapot and a number of copies");
    open_context();
    bz_model *teapot = bz_model_load(argv[1], &error);
    bz_model *field = bz_model_create(&error);
    bz_renderer *renderer = bz_renderer_create(loader, &error);
    require(teapot && field && renderer && bz_renderer_set_model(renderer, teapot, &error),
            "start");
    draw(renderer, 1, 0); // compiles the shaders, and lets the renderer probe the tessellator
    dropping = true;

    const size_t copies = strtoul(argv[2], NULL, 10);
    const size_t columns = (size_t)ceil(sqrt((double)copies));
    const size_t patches = copies * bz_model_patch_count(teapot);
    for (size_t i = 0; i < patches; i++) {
        bz_vec4 points[16];
        require(bz_model_add_patch(field, placed(teapot, i, columns, 0, points), NULL, &error),
                "add a patch");
    }
    double began = clock_ms();
    require(bz_renderer_set_model(renderer, field, &error), "upload the field");
    draw(renderer, columns, 0); // which may finish the preparation
    const double loading = clock_ms() - began;

    double triangles = 0;
    uploaded = 0;
    began = processor_ms();
    for (int i = 1; i <= FRAMES; i++) {
        const bz_draw_stats stats = draw(renderer, columns, 2 * i);
        require(stats.patches == patches && stats.limit == BZ_LIMIT_NONE, "show the whole field");
        triangles += (double)stats.triangles / FRAMES;
    }
    const double orbiting = (processor_ms() - began) / FRAMES;
    const double bytes = uploaded / FRAMES;

    began = processor_ms();
    for (int i = 0; i < FRAMES / 4; i++) {
        draw(renderer, columns, 2 * FRAMES);
    }
    const double resting = (processor_ms() - began) * 4 / FRAMES;

    printf("%g %g %g %g %g %g\n", orbiting, bytes, resting, triangles, loading,
           time_updates(renderer, field, teapot, columns));
    bz_renderer_destroy(renderer);
    bz_model_destroy(field);
    bz_model_destroy(teapot);
    return 0;
}
