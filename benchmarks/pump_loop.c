/* The yardstick for the pump batch: the same outputs from a plain loop. Not part of ledcalc. */
#include <stdint.h>

struct pump {
    double ratio[4], resistance[4], quiescent[4];
    double headroom, uvlo, input_limit, shutdown, theta, ambient, leds;
};

void pump_loop(const struct pump *restrict p, int64_t count, const double *restrict vin,
               const double *restrict amperes, const double *restrict vf, int64_t *restrict mode,
               uint8_t *restrict regulated, double *restrict vout, double *restrict headroom,
               double *restrict input, double *restrict efficiency, double *restrict loss,
               double *restrict junction)
{
    for (int64_t i = 0; i < count; i++) {
        double load = p->leds * amperes[i], needed = vf[i] + p->headroom;
        int m = 0, short_of = 1;
        for (int k = 0; k < 3; k++) { /* without branches, which random inputs would defeat */
            short_of &= p->ratio[k] * vin[i] - load * p->resistance[k] < needed;
            m += short_of;
        }
        mode[i] = m;
        vout[i] = p->ratio[m] * vin[i] - load * p->resistance[m];
        headroom[i] = vout[i] - vf[i];
        input[i] = p->ratio[m] * load + p->quiescent[m];
        efficiency[i] = load * vf[i] / (vin[i] * input[i]);
        loss[i] = vin[i] * input[i] - load * vf[i];
        junction[i] = p->ambient + p->theta * loss[i];
        regulated[i] = (headroom[i] >= p->headroom) & (vin[i] >= p->uvlo) &
                       (input[i] <= p->input_limit) & (junction[i] < p->shutdown);
    }
}
