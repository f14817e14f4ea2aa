/* Runs a generated driver against a virtual clock. Commands come on standard input;
 * edges, masked spans and results go to standard output, with times in nanoseconds.
 *
 * Arguments: mask, clock, overhead of a hook in ns, percent of each delay that really
 * passes, length of an interrupt in ns, and the one opportunity at which it happens (0 for all). */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "driver.h"

static long long now, masked_at, overhead, pace, interrupt, interrupted, chances;
static int level = -1;
static bool masked;

static void may_interrupt(void)
{
    if (!masked && (++chances == interrupted || interrupted == 0)) {
        now += interrupt;
    }
}

static void set_pin(bool high)
{
    may_interrupt();
    now += overhead;
    if (high != level) {
        printf("edge %lld %d\n", now, level = high);
    }
    may_interrupt();
}

static void delay_us(uint16_t us)
{
    now += overhead + us * pace * 10;
    may_interrupt();
}

static unsigned enter_critical(void)
{
    may_interrupt();
    masked = true;
    masked_at = now;
    now += overhead;
    return 0xA5;
}

static void exit_critical(unsigned saved)
{
    if (!masked || saved != 0xA5) {
        exit(3);
    }
    now += overhead;
    printf("masked %lld %lld\n", masked_at, now);
    masked = false;
    may_interrupt();
}

/* As coarse as the header allows, and about to wrap. */
static uint32_t now_us(void)
{
    uint32_t reading = (uint32_t)(now / 8000 * 8 - 4000);

    if (masked) { /* a real clock may be wrong here */
        exit(4);
    }
    now += overhead;
    may_interrupt();
    return reading;
}

int main(int argc, char **argv)
{
    alarm(60); /* ends a driver that hangs */
    API(hooks) hooks = {set_pin, delay_us, NULL, NULL, NULL};
    API(driver) driver;
    unsigned a, b, c;
    char command;

    if (argc != 7) {
        return 2;
    }
    if (atoi(argv[1])) {
        hooks.enter_critical = enter_critical;
        hooks.exit_critical = exit_critical;
    }
    hooks.now_us = atoi(argv[2]) ? now_us : NULL;
    overhead = atoll(argv[3]);
    pace = atoll(argv[4]);
    interrupt = atoll(argv[5]);
    interrupted = atoll(argv[6]);
    API(init)(&driver, &hooks);
    while (scanf(" %c %u %u %u", &command, &a, &b, &c) == 4) {
        int status = 0;

        switch (command) {
#ifdef BANKS
        case 's': status = API(set_currents)(&driver, (uint16_t)a, (uint16_t)b, (uint16_t)c); break;
        case 'a': status = API(reassess)(&driver); break;
        case 'l': status = API(set_lockout)(&driver, a != 0); break;
#else
        case 's': status = API(set_level)(&driver, (uint8_t)a); break;
#endif
        case 'r': status = API(resync)(&driver); break;
        case 'o': API(off)(&driver); break;
        case 'b': /* to the part, a brown-out is like a long low */
            printf("edge %lld 0\nedge %lld 1\n", now, now + 5000000);
            now += 8000000;
            break;
        default: return 2;
        }
        printf("done %lld %d\n", now, masked ? -1 : status);
        now += 200000;
    }
    printf("end %lld %lld\n", now, chances);
    return 0;
}
