C     Stores events of the reference level, and weights them to the best.
      PROGRAM NONLEA
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      PARAMETER (NEV = 300)
      DIMENSION XPAR(10000), ID(4,NEV), P(4,4,NEV), PH(100,4,NEV),
     $   N(NEV), W(NEV)
      SAVE
      CALL YFSWW_READATAX('card.input', 1, 10000, XPAR)
      CALL YFSWW_INITIALIZE(XPAR)
      DO I = 1, NEV
         CALL YFSWW_MAKE
         CALL YFSWW_GETWTMAIN(W(I))
         CALL YFSWW_GETEVTISR(ID(1,I), P(1,1,I), P(1,2,I), P(1,3,I),
     $      P(1,4,I), PH(1,1,I), N(I))
      ENDDO
      XPAR(2001) = 5
      CALL YFSWW_INITIALIZE(XPAR)
      DO I = 1, NEV
         TOTAL = TOTAL + W(I) * YFSWW_WTNL(ID(1,I), P(1,1,I), P(1,2,I),
     $      P(1,3,I), P(1,4,I), PH(1,1,I), N(I))
      ENDDO
      WRITE (*, *) 'ratio', TOTAL / SUM(W)
      END
