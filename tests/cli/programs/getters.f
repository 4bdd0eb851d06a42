C     Checks the getters against the common blocks, prints the cross
C     sections of the weights, and reweights the stored events.
      PROGRAM GETTER
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      PARAMETER (NEV = 1000)
      REAL PHEP, VHEP
      COMMON /HEPEVT/ NEVHEP, NHEP, ISTHEP(2000), IDHEP(2000),
     $   JMOHEP(2,2000), JDAHEP(2,2000), PHEP(5,2000), VHEP(4,2000)
      COMMON /MOMWWP/ QW(4,2), SUMW(4), PHW(100,4), NW
      COMMON /MOMINI/ QI(4,2), SUMI(4), PHI(100,4), NI
      COMMON /MOMFIN/ QF(4,2), SUMF(4), PHF(100,4), NF
      COMMON /MOMDEC/ PF(4,4), PHD(100,4), ND
      COMMON /DECAYS/ IFLAV(4), AMDEC(4)
      COMMON /DECHAN/ ICHAN(2)
      COMMON /WGTALL/ WTMOD, WTCRU1, WTCRU2, WTSET(100)
      DIMENSION XPAR(10000), ID(4), P(4,4), PH(100,4), B(4,2), WS(100),
     $   TOTAL(100), SPF(4,4,NEV), SPI(100,4,NEV), SPH(100,4,NEV),
     $   KEPT(4,NEV), WOLD(NEV)
      SAVE

      CALL YFSWW_READATAX('card.input  ', 1, 10000, XPAR)
      CALL ENSURE(ABS(XPAR(4001)), 1)
      CALL YFSWW_INITIALIZE(XPAR)
      DO IEV = 1, NEV
         CALL YFSWW_MAKE
         CALL YFSWW_GETBEAMS(B(1,1), B(1,2))
         CALL YFSWW_GET4F(ID, P(1,1), P(1,2), P(1,3), P(1,4))
         CALL YFSWW_GETPHOTALL(N, PH)
         CALL ENSURE(DBLE(ABS(N-NW) + ABS(N-ND) + ABS(N-NI-NF)), 2)
         CALL ENSURE(B(3,1) - B(4,1), 3)
         DO K = 1, 4
            CALL ENSURE(DBLE(ID(K) - IFLAV(K)), 4)
            CALL ENSURE(P(K,1) + P(K,2) - QW(K,1), 5)
            CALL ENSURE(PF(K,3) + PF(K,4) - QF(K,2), 6)
            CALL ENSURE(QW(K,1)+QW(K,2)+SUMW(K)-B(K,1)-B(K,2), 7)
            CALL ENSURE(QI(K,1)+QI(K,2)+SUMI(K)-B(K,1)-B(K,2), 8)
            CALL ENSURE(SUM(PH(1:N,K)) - SUMI(K) - SUMF(K), 9)
            CALL ENSURE(SQUARE(P(1,K)) - AMDEC(K)**2, 10)
            CALL ENSURE(1D-4 * (SUM(PHEP(K,1:NHEP),
     $         ISTHEP(1:NHEP) .EQ. 1) - B(K,1) - B(K,2)), 11)
         ENDDO
         IF (ID(1) .EQ. 13) CALL ENSURE(ICHAN(1) - 8D0, 12)
         IF (ID(3) .EQ. 4 .AND. ID(4) .EQ. -3)
     $      CALL ENSURE(ICHAN(2) - 4D0, 13)
         CALL ENSURE(DBLE(NEVHEP - IEV), 14)
         DO I = 1, NHEP
            DO J = MAX(JDAHEP(1,I), 1), JDAHEP(2,I)
               IF (JMOHEP(2,J) .EQ. 0)
     $            CALL ENSURE(DBLE(JMOHEP(1,J) - I), 15)
            ENDDO
         ENDDO

         CALL YFSWW_GETWTALL(WMAIN, WCRUD, WS)
         CALL YFSWW_GETWTMAIN(W)
         CALL YFSWW_GETWTISR(WISR)
         CALL ENSURE(ABS(W - WMAIN) + ABS(W - WTMOD), 16)
         CALL ENSURE(WISR - WTCRU1 * WTCRU2 * WTSET(4), 17)
         SMAIN = SMAIN + W
         TOTAL = TOTAL + WCRUD * WS

         CALL YFSWW_WME(WME)
         WSIMPL = YFSWW_WME_SMPL(ID, P(1,1),P(1,2),P(1,3),P(1,4), PH, N)
         IF (NF .EQ. 0) CALL ENSURE(WSIMPL / WME - 1, 18)
         WOLD(IEV) = W / WME
         SPF(:,:,IEV) = PF
         SPI(:,:,IEV) = PHI
         SPH(:,:,IEV) = PHF
         KEPT(:,IEV) = (/ NI, NF, ICHAN /)

         CALL YFSWW_GETEVTISR(ID, P(1,1),P(1,2),P(1,3),P(1,4), PH, N)
         DO K = 1, 4
            CALL ENSURE(SUM(P(K,:)) + SUM(PH(1:N,K))-B(K,1)-B(K,2), 19)
         ENDDO
         CALL ENSURE(SQUARE(P(:,1) + P(:,2)) - SQUARE(QF(1,1)), 20)
      ENDDO
      CALL YFSWW_FINALIZE
      CALL YFSWW_GETXSECNR(XNR, ENR)
      CALL YFSWW_GETNEVMC(N)
      CALL ENSURE(DBLE(N - NEV), 21)
      WRITE (*, *) 'main', XNR * SMAIN / NEV
      WRITE (*, '(A,100ES24.15E3)') 'set', XNR * TOTAL / NEV

      XPAR(6) = 80.519D0
      CALL YFSWW_INITIALIZE(XPAR)
      DO IEV = 1, NEV
         PF = SPF(:,:,IEV)
         PHI = SPI(:,:,IEV)
         PHF = SPH(:,:,IEV)
         NI = KEPT(1,IEV)
         NF = KEPT(2,IEV)
         ICHAN = KEPT(3:4,IEV)
         CALL YFSWW_WME(WME)
         SNEW = SNEW + WOLD(IEV) * WME
      ENDDO
      WRITE (*, *) 'heavier', XNR * SNEW / NEV
      END

      DOUBLE PRECISION FUNCTION SQUARE(P)
      DOUBLE PRECISION P(4)
      SQUARE = P(4)**2 - P(1)**2 - P(2)**2 - P(3)**2
      END

      SUBROUTINE ENSURE(ZERO, LABEL)
      DOUBLE PRECISION ZERO
      IF (.NOT. ABS(ZERO) .LT. 1D-6) THEN
         WRITE (*, *) 'check', LABEL, 'is off by', ZERO
         STOP 3
      ENDIF
      END
