/* Runs a generated driver on a simulated ATmega328P. CALLS is a list of calls, and simavr
 * writes pins.vcd. A timer interrupt takes 300 us of every 1024; with CLOCK, nothing is
 * masked, and the interrupt comes once, in the second pulse. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stddef.h>
#include <util/delay.h>

#include "avr_mcu_section.h"
#include "driver.h"

AVR_MCU(F_CPU, "atmega328p");
AVR_MCU_VCD_FILE("pins.vcd", 1000);
AVR_MCU_VCD_PORT_PIN('B', 0, "EN");
AVR_MCU_VCD_PORT_PIN('B', 1, "MASKED");
AVR_MCU_VCD_PORT_PIN('B', 2, "DONE");

ISR(TIMER1_COMPA_vect)
{
    _delay_us(300);
}

#ifdef CLOCK
static uint32_t now_us(void)
{
    static uint32_t ticks;

    ticks += (uint16_t)(TCNT1 - (uint16_t)ticks);
    return ticks / (F_CPU / 8000000);
}

ISR(PCINT0_vect)
{
    static uint8_t edges;

    if (++edges == 4) {
        _delay_us(300);
        PCICR = 0;
    }
}
#endif

static void set_pin(bool high)
{
    if (high) {
        PORTB |= _BV(0);
    } else {
        PORTB &= (uint8_t)~_BV(0);
    }
}

/* The loop takes four cycles per iteration. */
static void delay_us(uint16_t us)
{
#if F_CPU >= 4000000
    _delay_loop_2(us * (uint16_t)(F_CPU / 4000000));
#else
    _delay_loop_2(us / 4 + 1);
#endif
}

static unsigned enter_critical(void)
{
    uint8_t saved = SREG;

    cli();
    PORTB |= _BV(1);
    return saved;
}

static void exit_critical(unsigned saved)
{
    PORTB &= (uint8_t)~_BV(1);
    SREG = (uint8_t)saved;
}

int main(void)
{
    API(hooks) hooks = {set_pin, delay_us, enter_critical, exit_critical, NULL};
    API(driver) led;

    PORTB = 0;
    DDRB = 0x07;
#ifdef CLOCK
    hooks.enter_critical = NULL;
    hooks.exit_critical = NULL;
    hooks.now_us = now_us;
    TCCR1B = _BV(CS11);
    PCMSK0 = _BV(PCINT0);
    PCICR = _BV(PCIE0);
#else
    OCR1A = (uint16_t)(F_CPU / 1000000 * 1024);
    TCCR1B = _BV(WGM12) | _BV(CS10);
    TIMSK1 = _BV(OCIE1A);
#endif
    sei();
    API(init)(&led, &hooks);
    CALLS;
    _delay_ms(3);
    PORTB |= _BV(2); /* a last time in the VCD */
    _delay_ms(2);
    cli();
    sleep_enable();
    sleep_cpu(); /* simavr exits here */
    return 0;
}
