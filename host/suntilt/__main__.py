from suntilt.cli.app import main

main()
