/* CAT3636 LED driver, written by ledcalc 1.0.0. C99 or C++; no heap, no floats.
 *
 * The part cannot be read back, so this driver remembers what it sent. Every call
 * returns only when the part is ready for the next. Call from one thread at a time.
 */
#ifndef CAT3636_DRIVER_H
#define CAT3636_DRIVER_H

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
    /* Drive EN/SET, which you have made an output. */
    void (*set_pin)(bool high);
    /* Busy-wait this long. It must work with interrupts masked. */
    void (*delay_us)(uint16_t us);
    /* Mask interrupts, and return what exit_critical needs to restore them.
     * They stay masked for one write: under 1 ms, if an edge and its
     * delay take up to 10 us. */
    unsigned (*enter_critical)(void);
    void (*exit_critical)(unsigned saved);
    /* A free-running count of microseconds that wraps at 2^32, in steps of 8 or
     * less. With it the driver notices a missed window, shuts the part down and
     * sends again. */
    uint32_t (*now_us)(void);
} cat3636_hooks;

typedef enum {
    CAT3636_OK,
    CAT3636_BAD_ARGUMENT, /* nothing was sent */
    CAT3636_MISSED        /* every try missed a window; the part is off until the next call */
} cat3636_status;

/* Currents are in microamperes. All banks share one range, which the brightest picks. */
#define CAT3636_LOW_FIRST_UA 0u
#define CAT3636_LOW_STEP_UA 250u
#define CAT3636_LOW_MAX_UA 3750u
#define CAT3636_HIGH_FIRST_UA 2000u
#define CAT3636_HIGH_STEP_UA 2000u
#define CAT3636_HIGH_MAX_UA 32000u

/* What the design asks for. */
#define CAT3636_DESIGN_A_UA 20000u
#define CAT3636_DESIGN_B_UA 20000u
#define CAT3636_DESIGN_C_UA 20000u
#define CAT3636_DESIGN_LOCKOUT true

typedef struct {
    uint8_t control;  /* REG1: the range, and which banks are lit */
    uint8_t codes[3]; /* REG3 to REG5 */
    bool lockout;     /* REG6 */
} cat3636_registers;

/* One for each part. Its fields are private. */
typedef struct {
    cat3636_hooks hooks;
    cat3636_registers wanted, held;
    uint32_t before_last, after_last; /* the clock, either side of the last edge */
    bool enabled;
} cat3636_driver;

/* Copy the hooks and force a shutdown. Call this first. */
void cat3636_init(cat3636_driver *driver, const cat3636_hooks *hooks);

/* Set banks A, B and C to the nearest steps; 0 is off. No bank overshoots between
 * one write and the next. Each write takes about 3 ms.
 * A current over the maximum is refused, and so is one that only the low range has
 * beside one that only the high range has. */
cat3636_status cat3636_set_currents(
    cat3636_driver *driver, uint16_t a_ua, uint16_t b_ua, uint16_t c_ua);

/* Keep the charge pump from returning to 1x. The choice outlasts a shutdown. */
cat3636_status cat3636_set_lockout(cat3636_driver *driver, bool lockout);

/* Shut the part down. It takes 1650 us. */
void cat3636_off(cat3636_driver *driver);

/* Shut the part down and send the last setting again. Call it after a brown-out
 * of the part's supply, which resets the part behind the driver's back. */
cat3636_status cat3636_resync(cat3636_driver *driver);

#ifdef __cplusplus
}
#endif

#endif
