// Integrates with the sampler, the kernel and the matrix element, and gives every function bad input.
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "diboson.h"

#define DONE(call) assert((call) == DIBOSON_STATUS_DONE)
#define REFUSED(call, word) assert((call) == DIBOSON_STATUS_BAD_INPUT && strstr(diboson_error_message(), word))

enum { TRIALS = 100000, ROOM = 50 };
static const double SQRT_S = 200, PICOBARN = 389.37966e6;

int main(void) {
    DibosonSettings *settings;
    DibosonParts *parts;
    DibosonGenerator *generator;
    DibosonReweighter *reweighter;
    DibosonMomentum fermions[4], photons[ROOM];
    DibosonEvent event;
    DibosonCrossSection sigma;
    const char *name;
    size_t sampler, kernel, count;
    double unit[16], weight, value, sum = 0, squares = 0;
    DONE(diboson_settings_new(&settings));
    DONE(diboson_parts_new(settings, (int32_t[]){13, -14, 2, -1}, &parts));
    DONE(diboson_parts_dimensions(parts, &sampler, &kernel));
    assert(sampler <= 16 && kernel <= sampler);

    for (int trial = 0; trial < TRIALS; trial++) {
        for (size_t index = 0; index < sampler; index++) unit[index] = drand48();
        DONE(diboson_parts_sample(parts, SQRT_S, unit, fermions, &weight));
        if (weight == 0) continue;
        DONE(diboson_parts_density(parts, fermions, &value));
        assert(fabs(value * weight - 1) < 1e-4);
        DONE(diboson_parts_matrix_element(parts, fermions, &value));
        weight *= value * PICOBARN / (2 * SQRT_S * SQRT_S) / TRIALS;
        sum += weight;
        squares += weight * weight;
    }
    printf("born %.15g %.15g\n", sum, sqrt(squares - sum * sum / TRIALS));

    unit[0] = 0.9;
    DONE(diboson_parts_radiate(parts, unit, 1, photons, ROOM, &count, &weight));
    assert(count > 0 && photons[0].e > 1 && photons[0].e < SQRT_S / 2);
    REFUSED(diboson_parts_radiate(parts, unit, 1, photons, 0, &count, &weight), "room");
    REFUSED(diboson_parts_radiate(parts, unit, 1, NULL, ROOM, &count, &weight), "photons");
    REFUSED(diboson_parts_sample(parts, SQRT_S, NULL, fermions, &weight), "unit");
    REFUSED(diboson_parts_sample(parts, NAN, unit, fermions, &weight), "sqrt_s");
    REFUSED(diboson_parts_density(NULL, fermions, &value), "parts");
    REFUSED(diboson_parts_matrix_element(parts, NULL, &value), "fermions");
    REFUSED(diboson_parts_new(settings, (int32_t[]){13, 13, 13, 13}, &parts), "fermions");
    REFUSED(diboson_settings_new(NULL), "settings");
    REFUSED(diboson_settings_set(settings, NULL), "assignment");
    REFUSED(diboson_settings_read(settings, "no-such-card"), "no-such-card");
    REFUSED(diboson_generator_new(NULL, &generator), "settings");
    REFUSED(diboson_generator_next(NULL, &event), "generator");
    REFUSED(diboson_reweighter_new(settings, settings, "guess", &reweighter), "exact");

    DONE(diboson_settings_set(settings, "2001=1"));
    DONE(diboson_generator_new(settings, &generator));
    REFUSED(diboson_generator_cross_section(generator, 0, &sigma), "no event");
    DONE(diboson_generator_next(generator, &event));
    value = 0;
    for (size_t index = 0; index < event.particle_count; index++)
        if (event.particles[index].status == 1) value += event.particles[index].momentum.e;
    assert(event.number == 1 && fabs(value - SQRT_S) < 1e-6);
    DONE(diboson_generator_weight_name(generator, 0, &name));
    assert(!strcmp(name, "Default"));
    REFUSED(diboson_generator_weight_name(generator, event.weight_count, &name), "no weight");
    diboson_generator_free(generator);

    DONE(diboson_settings_set(settings, "beams.energy=3"));
    REFUSED(diboson_generator_new(settings, &generator), "unknown key");
    diboson_generator_free(NULL);
    diboson_parts_free(parts);
    diboson_settings_free(settings);
    return 0;
}
