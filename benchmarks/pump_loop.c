/* The yardstick for the pump batch: the outputs of ledcalc.evaluate for a CAT3647, from plain
 * loops. The benchmark checks that they are equal. This is no part of ledcalc. */
#include <math.h>
#include <stdint.h>
#include <string.h>

struct pump {
    double ratio[4], resistance[4], quiescent[4];
    double headroom, uvlo, input_limit, shutdown, theta, ambient, leds;
    double band_low, band_high, vin_min, vin_max, vin_absolute, vf_min, vf_max;
    double ma_max, ma_rating, junction_max, vout_absolute;
};

struct state {
    int mode, running;
    double least_vin, vout, input, power, loss, junction;
};

enum { VIN, MA, VF, EFFICIENCY, INPUT, VOUT, HEADROOM, LOSS, JUNCTION, LED, MIN, MAX };
enum { CURRENT_MAX, RATING, SUPPLY, ABSOLUTE, VF_RANGE, UVLO, DROPOUT, LIMIT, VOUT_MAX, HOT, STOP };

static inline struct state solve(const struct pump *p, double vin, double ma, double vf)
{
    struct state s = {.least_vin = INFINITY};
    double load = p->leds * ma * 1e-3;
    int short_of = 1;
    for (int k = 0; k < 4; k++) { /* without branches, which random inputs would defeat */
        double least = (vf + p->headroom + load * p->resistance[k]) * (1 / p->ratio[k]);
        s.least_vin = least < s.least_vin ? least : s.least_vin;
        short_of &= (vin < least) & (k < 3);
        s.mode += short_of;
    }
    s.vout = p->ratio[s.mode] * vin - load * p->resistance[s.mode];
    s.input = p->ratio[s.mode] * load + p->quiescent[s.mode];
    s.power = load * vf;
    s.loss = vin * s.input - s.power;
    s.junction = p->ambient + p->theta * s.loss;
    s.running = (s.vout - vf >= p->headroom) & (vin >= p->uvlo);
    return s;
}

/* A bit for each limit on the operating point that is broken. */
static inline int broken_in(const struct pump *p, struct state s, double vin)
{
    int when_running = (s.input > p->input_limit) << LIMIT | (s.vout > p->vout_absolute) << VOUT_MAX
                       | (s.junction > p->junction_max) << HOT | (s.junction > p->shutdown) << STOP;
    return (vin < s.least_vin) << DROPOUT | when_running * s.running;
}

static inline int store(const struct pump *p, struct state s, int64_t i, double vin, double ma,
                        double vf, double *const *out)
{
    static const double factor[] = {NAN, 1};
    int regulated = s.running & (s.input <= p->input_limit) & (s.junction < p->shutdown);
    double shown = factor[regulated];
    out[VIN][i] = vin;
    out[MA][i] = ma;
    out[VF][i] = vf;
    out[EFFICIENCY][i] = 100 * s.power / (vin * s.input) * shown;
    out[INPUT][i] = s.input * 1e3 * shown;
    out[VOUT][i] = s.vout * shown;
    out[HEADROOM][i] = (s.vout - vf) * shown;
    out[LOSS][i] = s.loss * 1e3 * shown;
    out[JUNCTION][i] = s.junction * shown;
    return regulated;
}

/* What the call itself gives. The inputs are not checked, as they are in ledcalc. */
void figures(const struct pump *part, int64_t count, const double *vin, const double *ma,
             const double *vf, double *const *restrict out, uint8_t *restrict regulated,
             int8_t *restrict mode)
{
    const struct pump p = *part;
    for (int64_t i = 0; i < count; i++) {
        struct state s = solve(&p, vin[i], ma[i], vf[i]);
        regulated[i] = store(&p, s, i, vin[i], ma[i], vf[i], out);
        mode[i] = (s.mode + 1) * (vin[i] >= p.uvlo);
    }
}

/* Every key, `ok`, and the two masks that the benchmark's points need. */
void everything(const struct pump *part, int64_t count, const double *vin, const double *ma,
                const double *vf, double *const *restrict out, uint8_t *restrict regulated,
                const uint32_t (*restrict names)[5], uint32_t (*restrict mode)[5],
                int64_t *restrict broken, uint8_t *restrict ok, uint8_t *restrict supply_range,
                uint8_t *restrict dropout)
{
    const struct pump p = *part;
    for (int64_t i = 0; i < count; i++) {
        double v = vin[i], m = ma[i], f = vf[i];
        struct state s = solve(&p, v, m, f);
        regulated[i] = store(&p, s, i, v, m, f, out);
        memcpy(mode[i], names[(s.mode + 1) * (v >= p.uvlo)], sizeof mode[i]);
        out[LED][i] = m;
        out[MIN][i] = m * p.band_low;
        out[MAX][i] = m * p.band_high;
        int errors = broken_in(&p, s, v) | (m > p.ma_rating) << RATING
                     | ((v < p.vin_min) | (v > p.vin_max)) << SUPPLY | (v < p.uvlo) << UVLO
                     | (v > p.vin_absolute) << ABSOLUTE
                     | ((f < p.vf_min) | (f > p.vf_max)) << VF_RANGE;
        int warnings = broken_in(&p, solve(&p, v, m * p.band_high, f), v)
                       | (m > p.ma_max) << CURRENT_MAX;
        broken[i] = errors | warnings;
        ok[i] = !errors;
        supply_range[i] = errors >> SUPPLY & 1;
        dropout[i] = (errors | warnings) >> DROPOUT & 1;
    }
}
