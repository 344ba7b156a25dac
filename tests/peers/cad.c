// Other people's STEP and IGES files of over 1 MB, from $BEZEL_CAD and the folders in it.
#include "base/vector.h"
#include "peers/cascade_file.h"
#include "peers/command.h"

#include <bezel/bezel.h>

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define ANGLE_DEG 30

enum {
    ROUNDS = 3
};

typedef struct job {
    const char *path;
    bool is_iges;
    double tolerance, millimetres; // the first in the file's unit, and the second in one of those
    bool meshes, audits;
    double areas[2], triangles[2]; // found by an audit
} job;

static void run_bezel(void *context) {
    job *work = context;
    bz_error error;
    bz_model *model = bz_model_load(work->path, &error);
    race_require(model, "%s", error.message);
    if (work->audits) {
        work->tolerance = 1e-3 * box_diagonal(bz_model_bounds(model));
        work->millimetres = 1000 * bz_model_unit(model).metres;
        work->areas[0] = bz_model_area(model) * work->millimetres * work->millimetres;
    }
    if (work->meshes) {
        const bz_mesh_options options = {
            .tolerance = work->tolerance, .angle_deg = ANGLE_DEG, .flags = BZ_MESH_CLOSE_WIDE_GAPS};
        bz_mesh *mesh = bz_mesh_create(model, &options, &error);
        race_require(mesh, "%s", error.message);
        work->triangles[0] = (double)bz_mesh_get_arrays(mesh).triangle_count;
        bz_mesh_destroy(mesh);
    }
    bz_model_destroy(model);
}

static void run_cascade(void *context) {
    job *work = context;
    cascade_file *file = cascade_file_read(work->path, work->is_iges);
    race_require(file, "Open CASCADE cannot read %s", work->path);
    if (work->meshes) {
        cascade_file_mesh(file, work->tolerance * work->millimetres, ANGLE_DEG * M_PI / 180);
    }
    if (work->audits) {
        work->areas[1] = cascade_file_area(file);
        work->triangles[1] = (double)cascade_file_triangles(file);
    }
    cascade_file_destroy(file);
}

typedef struct mean {
    double log_sum, count;
} mean;

static void include(mean *in, double ratio) {
    in->log_sum += log(ratio);
    in->count++;
}

static void race_in_memory(const char *path, mean *reading, mean *meshing) {
    job work = {path, strstr(path, ".ig") != NULL, .meshes = true, .audits = true};
    run_bezel(&work);
    run_cascade(&work);
    race_require(fabs(work.areas[0] / work.areas[1] - 1) < 2e-3, "the areas of %s differ", path);
    work.audits = false;
    for (int meshes = 0; meshes < 2; meshes++) {
        work.meshes = meshes;
        contestant field[] = {{"Bezel", run_bezel, .context = &work},
                              {"Open CASCADE", run_cascade, .context = &work}};
        for (int i = 0; i < 2; i++) {
            snprintf(field[i].output, sizeof field[i].output,
                     meshes ? "%.0f triangles" : "area %.6g mm²",
                     meshes ? work.triangles[i] : work.areas[i]);
        }
        char title[256];
        snprintf(title, sizeof title, "%s, to a %s", strrchr(path, '/') + 1,
                 meshes ? "mesh at 1e-3 of the diagonal and 30°" : "model");
        double ratios[2];
        race(title, field, 2, ROUNDS, ratios);
        include(meshes ? meshing : reading, ratios[1]);
    }
    race_goal("multiple of its triangles", work.triangles[0] / work.triangles[1], 1.5, true);
}

static void race_to_picture(const char *path, mean *drawing) {
    command lines[2];
    snprintf(lines[0].line, sizeof lines[0].line, "bezel render '%s' -o picture.png", path);
    snprintf(lines[1].line, sizeof lines[1].line,
             "f3d --dry-run --resolution=1280,720 --output=picture.png '%s'", path);
    contestant field[] = {command_enter_picture(lines, "Bezel"),
                          command_enter_picture(lines + 1, "F3D")};
    double ratios[2];
    race("The same, to a 1280x720 PNG", field, 2, ROUNDS, ratios);
    include(drawing, ratios[1]);
    race_goal("times as fast as F3D", ratios[1], 2, false);
    race_goal("multiple of its memory", lines[0].peak_mb / lines[1].peak_mb, 1, true);
}

glob_t race_cad_files(void) {
    static const char *const patterns[] = {"*.st*p", "*.ig*s", "*/*.st*p", "*/*.ig*s"};
    char *folder = getenv("BEZEL_CAD") ? realpath(getenv("BEZEL_CAD"), NULL) : NULL;
    glob_t found = {0};
    for (int i = 0; folder && i < 4; i++) {
        char pattern[2048];
        snprintf(pattern, sizeof pattern, "%s/%s", folder, patterns[i]);
        glob(pattern, i ? GLOB_APPEND : 0, NULL, &found);
    }
    if (!folder) {
        puts("\nSet BEZEL_CAD to a folder of STEP and IGES files to race them too.");
    }
    free(folder);
    return found;
}

void race_cad(const bz_model *teapot) {
    (void)teapot;
    glob_t found = race_cad_files();
    mean means[3] = {0};
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct stat file;
        if (stat(found.gl_pathv[i], &file) == 0 && file.st_size > 1000000) {
            race_in_memory(found.gl_pathv[i], means, means + 1);
            if (file.st_size > 2000000) {
                race_to_picture(found.gl_pathv[i], means + 2);
            }
        }
    }
    static const char *const goals[] = {"times as fast as Open CASCADE to a model",
                                        "times as fast as Open CASCADE to a mesh",
                                        "times as fast as F3D to a picture"};
    fputs(means[0].count ? "\nGeometric means over the files\n" : "", stdout);
    for (int i = 0; i < 3 && means[i].count > 0; i++) {
        race_goal(goals[i], exp(means[i].log_sum / means[i].count), i < 2 ? 8 : 4, false);
    }
    globfree(&found);
}
