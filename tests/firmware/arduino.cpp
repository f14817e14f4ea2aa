/* Ends a sketch after its first loop(). The core's main() calls serialEventRun there. */
#include <Arduino.h>
#include <avr/sleep.h>

void serialEventRun(void)
{
    delay(3);
    pinMode(8, OUTPUT);
    digitalWrite(8, HIGH); /* puts a last time in the VCD */
    delay(2);
    cli();
    sleep_enable();
    sleep_cpu(); /* simavr exits here */
}
