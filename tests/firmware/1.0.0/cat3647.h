/* CAT3647 LED driver, written by ledcalc 1.0.0. C99 or C++; no heap, no floats.
 *
 * The part cannot be read back, so this driver remembers what it sent. Every call
 * returns only when the part is ready for the next. Call from one thread at a time.
 */
#ifndef CAT3647_DRIVER_H
#define CAT3647_DRIVER_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the driver needs from your board. Overhead counts against the part's windows:
 * set_pin and delay_us(2) must together take under 82 us, or with now_us, all
 * three under 41 us.
 *
 * Give the two critical-section hooks, or now_us, or all three.
 */
typedef struct {
    /* Drive EN/DIM, which you have made an output. */
    void (*set_pin)(bool high);
    /* Busy-wait this long. It must work with interrupts masked. */
    void (*delay_us)(uint16_t us);
    /* Mask interrupts, and return what exit_critical needs to restore them.
     * They stay masked for one burst, of up to 31 pulses. */
    unsigned (*enter_critical)(void);
    void (*exit_critical)(unsigned saved);
    /* A free-running count of microseconds that wraps at 2^32, in steps of 8 or
     * less. With it the driver notices a missed window, shuts the part down and
     * sends again. */
    uint32_t (*now_us)(void);
} cat3647_hooks;

typedef enum {
    CAT3647_OK,
    CAT3647_BAD_ARGUMENT, /* nothing was sent */
    CAT3647_MISSED        /* every try missed a window; the part is off until the next call */
} cat3647_status;

/* Level 0 is off, and CAT3647_LEVEL_MAX is the full scale that RSET sets.
 *
 *   1: 0.645 mA     2: 1.29 mA      3: 1.94 mA      4: 2.58 mA
 *   5: 3.23 mA      6: 3.87 mA      7: 4.52 mA      8: 5.16 mA
 *   9: 5.81 mA     10: 6.45 mA     11: 7.1 mA      12: 7.74 mA
 *  13: 8.39 mA     14: 9.03 mA     15: 9.68 mA     16: 10.3 mA
 *  17: 11 mA       18: 11.6 mA     19: 12.3 mA     20: 12.9 mA
 *  21: 13.5 mA     22: 14.2 mA     23: 14.8 mA     24: 15.5 mA
 *  25: 16.1 mA     26: 16.8 mA     27: 17.4 mA     28: 18.1 mA
 *  29: 18.7 mA     30: 19.4 mA     31: 20 mA
 */
#define CAT3647_LEVEL_MAX 31

/* What the design asks for. */
#define CAT3647_DESIGN_LEVEL 15

/* One for each part. Its fields are private. */
typedef struct {
    cat3647_hooks hooks;
    uint8_t level;  /* what is wanted */
    uint8_t pulses; /* what the part has counted since it was enabled */
    bool enabled;
} cat3647_driver;

/* Copy the hooks and force a shutdown. Call this first. */
void cat3647_init(cat3647_driver *driver, const cat3647_hooks *hooks);

/* Step from the present level to this one, in a single burst. */
cat3647_status cat3647_set_level(cat3647_driver *driver, uint8_t level);

/* Shut the part down. It takes 1650 us. */
void cat3647_off(cat3647_driver *driver);

/* Shut the part down and send the last setting again. Call it after a brown-out
 * of the part's supply, which resets the part behind the driver's back. */
cat3647_status cat3647_resync(cat3647_driver *driver);

#ifdef __cplusplus
}
#endif

#endif
