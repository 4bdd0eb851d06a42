C     Fills xpar without a card, and then asks for an event too early.
      PROGRAM BARE
      DOUBLE PRECISION XPAR(10000), XSEC, XERR
      DATA XPAR /10000*0D0/
      XPAR(1) = 170
      XPAR(2001) = 2
      CALL YFSWW_INITIALIZE(XPAR)
      DO I = 1, 300
         CALL YFSWW_MAKE
      ENDDO
      CALL YFSWW_GETXSECMC(XSEC, XERR)
      WRITE (*, *) 'sigma', XSEC, XERR
      CALL YFSWW_INITIALIZE(XPAR)
      CALL YFSWW_GETWTMAIN(XSEC)
      END
