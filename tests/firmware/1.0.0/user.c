/* A program written for the two headers of release 1.0.0 that are beside it. It uses every
 * public name, in the ways that a new field or a new status would break. */
#include <stddef.h>

#include <cat3636.h>
#include <cat3647.h>

static void set_pin(bool high) { (void)high; }
static void delay_us(uint16_t us) { (void)us; }
static unsigned enter_critical(void) { return 0; }
static void exit_critical(unsigned saved) { (void)saved; }
static uint32_t now_us(void) { return 0; }

/* With no default case, -Wall warns of a new status. */
static int banks_failure(cat3636_status status)
{
    switch (status) {
    case CAT3636_OK: return 0;
    case CAT3636_BAD_ARGUMENT: return 1;
    case CAT3636_MISSED: return 2;
    }
    return 3;
}

static int levels_failure(cat3647_status status)
{
    switch (status) {
    case CAT3647_OK: return 0;
    case CAT3647_BAD_ARGUMENT: return 1;
    case CAT3647_MISSED: return 2;
    }
    return 3;
}

static int use_banks(void)
{
    /* -Wextra warns of a new field here. */
    const cat3636_hooks hooks = {set_pin, delay_us, enter_critical, exit_critical, NULL};
    const cat3636_registers registers = {0, {0, 0, 0}, CAT3636_DESIGN_LOCKOUT};
    cat3636_status (*set)(cat3636_driver *, uint16_t, uint16_t, uint16_t) = cat3636_set_currents;
    cat3636_driver led;
    int failures = 0;

    cat3636_init(&led, &hooks);
    failures += banks_failure(
        set(&led, CAT3636_DESIGN_A_UA, CAT3636_DESIGN_B_UA, CAT3636_DESIGN_C_UA));
    failures += banks_failure(
        set(&led, CAT3636_LOW_FIRST_UA, CAT3636_LOW_STEP_UA, CAT3636_LOW_MAX_UA));
    failures += banks_failure(
        set(&led, CAT3636_HIGH_FIRST_UA, CAT3636_HIGH_STEP_UA, CAT3636_HIGH_MAX_UA));
    failures += set(&led, CAT3636_HIGH_MAX_UA + 1, 0, 0) != 1;
    failures += banks_failure(cat3636_set_lockout(&led, registers.lockout));
    failures += banks_failure(cat3636_resync(&led));
    cat3636_off(&led);
    return failures;
}

static int use_levels(void)
{
    cat3647_hooks hooks = {set_pin, delay_us, NULL, NULL, now_us};
    cat3647_status (*set)(cat3647_driver *, uint8_t) = cat3647_set_level;
    cat3647_driver led;
    int failures = 0;

    hooks.set_pin = set_pin;
    hooks.delay_us = delay_us;
    hooks.enter_critical = enter_critical;
    hooks.exit_critical = exit_critical;
    hooks.now_us = now_us;
    cat3647_init(&led, &hooks);
    failures += levels_failure(set(&led, CAT3647_DESIGN_LEVEL));
    failures += set(&led, CAT3647_LEVEL_MAX + 1) != 1;
    failures += levels_failure(cat3647_resync(&led));
    cat3647_off(&led);
    return failures;
}

int main(void)
{
    return use_banks() + use_levels();
}
