/** @jest-environment jsdom */
import '@angular/compiler';
import { provideZonelessChangeDetection } from '@angular/core';
import { describeAngular } from './suite';

describeAngular(provideZonelessChangeDetection());
