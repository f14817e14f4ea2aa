from ledcalc.cli import main

main()
